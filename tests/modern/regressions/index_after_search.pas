{ An index that has a pointer in its loop is used afterwards in a sum that may wrap. }
(* flags: --checks off *)
program search;
var
  rows: array [0..29] of record x, y, z: integer end;
  bytes: array [byte] of byte;
  i, k: integer; j, turn: byte;
begin
  read(k, turn);
  for i := 0 to 255 do bytes[i] := i;
  for i := 0 to 29 do rows[i].x := i;
  i := 0;
  while rows[i].x < k do i := i + 1;
  writeln(bytes[i + k]);
  j := 0;
  while rows[j].x < k do j := j + 1;
  writeln(bytes[byte(j + turn)])
end.
