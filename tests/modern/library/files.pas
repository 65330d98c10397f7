(* arguments: first.txt second *)
program files;
{ Files by name, tolerated errors, the command line, and raw memory. }
var
  f, g: text; numbers: file of integer; line: string[20]; i, n: integer;
  bytes: array [1..6] of byte;
begin
  writeln(paramcount, ' ', paramstr(1), ' ', paramstr(2), '[', paramstr(3), paramstr(0), ']');
  assign(f, paramstr(1)); assign(numbers, 'numbers'); assign(g, 'other');
  rewrite(f); writeln(f, 'one'); writeln(f, 'two'); close(f);
  rewrite(numbers); write(numbers, 3, 4); close(numbers);
  { Old names make room for new ones. }
  for i := 1 to 40 do assign(g, 'a name that takes up much of the room');
  reset(f); readln(f, line); reset(numbers); read(numbers, i, n); writeln(line, i, n);
  {$I-}
  read(f, n); write(ioresult, ' ', ioresult, ' ');
  readln(f); readln(f, line); write(ioresult, ' ');
  write(f, 'x'); write(ioresult, ' ');
  read(numbers, n); write(ioresult, ' ');
  close(f); readln(f, line); write(ioresult, ' ');
  reset(g); write(ioresult, ' ');
  assign(numbers, 'absent'); reset(numbers); writeln(ioresult, ' ', eof(numbers));
  {$I+}
  assign(output, 'log'); rewrite(output); writeln('diverted ', 7); close(output);
  assign(input, 'log'); reset(input); readln(line);
  assign(output, ''); rewrite(output); writeln(line, eof:5);
  fillchar(bytes, sizeof(bytes), 9);
  for i := 1 to 3 do bytes[i] := i;
  move(bytes[1], bytes[2], 4); move(bytes[3], bytes[1], 2); fillchar(bytes[6], 1, 'A');
  for i := 1 to 6 do write(bytes[i]:3);
  writeln
end.
