(* put leaves the buffer without a value. *)
(* expect: run-time error at line 9 *)
(* message: has no value *)
(* flags: --checks full *)
program buffererror(output);
var f: file of integer;
begin
  rewrite(f); f^ := 1; put(f);
  put(f)
end.
