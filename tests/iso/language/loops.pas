(* Every kind of loop: empty ones, ones that run once, and limits that change as they run. *)
program loops(output);
type day = (mon, tue, wed, thu, fri);
var i, j, n: integer; d: day; c: char; digit: 1..9; narrow: -3..3;

function noted(n: integer): integer;
begin
  write('<', n:1, '>');
  noted := n
end;

function depth(n: integer): integer;
var i, sum: integer;
begin
  sum := 1;
  for i := 1 to n do sum := sum + depth(i - 1) + i;
  depth := sum
end;

begin
  n := 3;
  for i := 1 to n do begin n := n + 10; write(i:2) end;
  writeln(n:3);
  for i := 2 to noted(4) do write(i:2);
  writeln;
  i := 5;
  for i := i - 2 to i do write(i:2);
  for d := fri downto mon do write(ord(d):2);
  for c := 'x' to 'z' do write(c:2);
  for narrow := -3 to 3 do write(narrow:3);
  writeln;
  { The limits of a loop that does not run need not suit its variable. }
  i := 20; j := 10;
  for digit := i to j do write('never');
  for digit := j downto i do write('never');
  for digit := 9 to 9 do write(digit:1);
  for i := 1 to 3 do
    for j := i downto 1 do write(10 * i + j:3);
  writeln;
  i := 0;
  while i > 0 do write('never');
  repeat i := i + 7 until i mod 5 = 0;
  repeat write(i:1) until true;
  while i > 1 do i := i div 2;
  writeln(i:2, depth(5):4)
end.
