(* A variable that was never set. *)
(* expect: run-time error at line 9 *)
(* message: has no value *)
(* flags: --checks full *)
program globalerror(output);
var i, j: integer;
begin
  i := 1;
  i := i + j
end.
