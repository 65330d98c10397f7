(* Field widths for integers, characters, Booleans and strings. *)
program formats(output);
var width, n: integer; name: packed array [1..4] of char; c: char;
begin
  name := 'abcd'; c := 'c';
  for width := 1 to 7 do
    writeln(0:width, '|', -45:width, '|', maxint:width, '|', c:width, '|', name:width, '|',
            width > 3:width, '|');
  n := 1;
  while n < 10000 do begin n := n * 10; write(n - 1:1, ' ', n:1, ' ', -n:1, ' ') end;
  writeln(-maxint:1);
  writeln(n, true, false, c, name);
  writeln('cut':2, 'x':3, 'wide':20, 'exact':5);
  writeln
end.
