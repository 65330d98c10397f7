(* break, continue, exit and halt, and case with ranges and a default. *)
(* expect: exit status 3 *)
program exits;
var i, j: integer;

function firstfactor(n: integer): integer;
var d: integer;
begin
  for d := 2 to n do
    if n mod d = 0 then
    begin
      firstfactor := d;
      exit
    end;
  firstfactor := 1
end;

begin
  for i := 1 to 9 do
  begin
    if odd(i) then continue;
    j := 0;
    repeat
      inc(j);
      if j = 2 then continue;
      if j > 3 then break;
      write(i, j, ' ')
    until j = i;
    if i = 6 then break
  end;
  writeln(i);
  i := 0;
  while true do
  begin
    inc(i, 40);
    case i of 0..50: write('a'); 51..100, 160: continue; 200..maxint: break else write('z') end;
    write('.')
  end;
  writeln(firstfactor(91), firstfactor(1):2, '':2, 'grown':2, true:0);
  halt(3);
  writeln('never')
end.
