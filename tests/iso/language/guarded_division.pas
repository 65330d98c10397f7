{ A division must stay behind the test that guards it: the 68000 traps on a zero divisor. }
program guarded(input, output);
var d, a, i, s: integer;
begin
  read(a, d); s := 0;
  for i := 1 to 10 do
    if (d <> 0) and odd(i) then s := s + a div d + a mod d;
  for i := 1 to 10 do
    if d > 0 then s := s + a div d + i;
  writeln(s:1)
end.
