program edges(input, output);
(* except: O0 apart unchecked *)
(* The corners of the grammar, unwritten local files, and numbers that are read in other bases. *)
type choice = record case Boolean of ; true: (); ; end;
var lines: text; numbers: file of integer; one: array [1..1] of char; i, n: integer; c: choice;
begin
  reset(lines); reset(numbers);
  writeln(eof(lines), eof(numbers), position(numbers), -32768:7);
  for i := 1 to 5 do begin read(n); write(n:7) end;
  one[1] := 'x';
  case i of otherwise writeln(i:2, one:2, one = 'x ':6) end;
  if i = 0 then case i of end
end.
