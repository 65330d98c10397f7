{ Fields that lie further from their element than a one-byte offset reaches, or before it. }
program farfield;
type
  wide = record padding: array [1..300] of byte; last: integer end;
var
  rows: array [5..6] of wide;
  i: byte;
begin
  rows[5].last := 11; rows[6].last := 22;
  for i := 5 to 6 do rows[i].padding[300] := i;
  for i := 5 to 6 do writeln(rows[i].last, ' ', rows[i].padding[300])
end.
