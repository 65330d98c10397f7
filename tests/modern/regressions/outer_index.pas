{ An inner loop leads straight back to the top of an outer one, whose index has a pointer. }
(* flags: --checks off *)
program outerindex;
var
  rows: array [0..29] of record x, y, z: integer end;
  steps: array [0..1, 0..127] of integer;
  bytes: array [byte] of byte;
  j, k: byte; i, last, sum: integer; start: 0..9;
begin
  read(k, start);
  for i := 0 to 127 do
  begin steps[0, i] := i; steps[1, i] := i + 1 end;
  for i := 0 to 255 do bytes[i] := i;
  for i := 0 to 29 do rows[i].x := i;
  j := 0; last := 0; sum := 0;
  repeat
    sum := sum + rows[j].x + bytes[byte(j + k)] + last * k - (last xor k) + (last or k);
    j := j + 1;
    if j = 30 then break;
    i := start;
    repeat
      last := i;
      i := i + 1
    until steps[sum and 1, last] >= 50
  until false;
  writeln(sum)
end.
