(* Far more variables of one size than the heap holds at once, each smaller than a pointer. *)
(* flags: --heap 64 *)
program uniform(output);
var live: array [0..7] of ^char; i, damaged: integer;
begin
  damaged := 0;
  for i := 0 to 7 do begin new(live[i]); live[i]^ := chr(i) end;
  for i := 0 to 199 do
  begin
    if ord(live[i mod 8]^) <> i then damaged := damaged + 1;
    dispose(live[i mod 8]);
    new(live[i mod 8]);
    live[i mod 8]^ := chr(i + 8)
  end;
  writeln(damaged:1, ' damaged')
end.
