(* LF, CR LF and CR each end one line, and so does the end of the input. *)
program lineends(input, output);
var c: char;
begin
  while not eof do
  begin
    write('[');
    while not eoln do begin read(c); write(c) end;
    writeln(']', ord(input^):3);
    readln
  end
end.
