{ Loops that look like block copies, but read what they have just written, or are about to. }
program slides;
var
  cells: array [0..400] of integer;
  i, last: integer;

procedure show;
var i: integer; total: longint;
begin
  total := 0;
  for i := 0 to 400 do total := total + longint(cells[i]) * (i mod 7);
  writeln(total)
end;

begin
  read(last);
  for i := 0 to 400 do cells[i] := i * 3 + last;
  for i := 389 downto 0 do cells[i + 3] := cells[i];
  show;
  for i := 389 downto 0 do cells[i] := cells[i + 5];
  show;
  for i := 0 to 389 do cells[i + 2] := cells[i];
  show
end.
