(* Only the low byte of a signed longint is computed, and it is above 127. *)
(* flags: --checks off *)
program lowbyte;
var t: array [0..200] of byte; k: -1000..1000; x: longint; i, w: integer;
begin
  for i := 0 to 200 do t[i] := i;
  for i := 1 to 3 do
  begin
    read(k);
    x := longint(k) * 3;
    write(t[x]);
    w := x;
    write(' ', t[w]);
    if w > 150 then writeln(' large') else writeln(' small')
  end
end.
