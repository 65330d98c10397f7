(* only: ir *)
{ What every platform's console must do. }
program console(input, output);
var name: string[20]; a, b, lines: integer;
begin
  write('Name? ');
  readln(name);
  writeln('Hello, ', name, '!');
  readln(a, b);
  writeln(a, ' * ', b, ' = ', a * b);
  lines := 0;
  while not eof do
  begin
    readln;
    inc(lines)
  end;
  writeln(lines, ' more')
end.
