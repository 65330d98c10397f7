(* A new variable has no value. *)
(* expect: run-time error at line 9 *)
(* message: has no value *)
(* flags: --checks full *)
program fresherror(output);
var p: ^integer;
begin
  new(p); p^ := 1; dispose(p); new(p);
  p^ := p^ + 1
end.
