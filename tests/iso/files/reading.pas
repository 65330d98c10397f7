(* Numbers and characters from the console, directly and through a file parameter. *)
program reading(input, output);
var a, b: integer; digit: 0..9; c, d: char; x: real; v: array [1..3] of integer;

procedure echo(var from, onto: text);
begin
  while not eoln(from) do begin onto^ := from^; put(onto); get(from) end;
  readln(from); writeln(onto)
end;

begin
  read(a, b, c); writeln(a:1, b:7, c:2);
  readln(digit); writeln(digit:1);
  read(c); echo(input, output);
  read(a, v[a]); writeln(v[2]:1);
  read(c, d); writeln(ord(c):1, d:2);
  readln(x); writeln(x:1:2, eof:6, eof(output):5)
end.
