(* A control variable after its loop. *)
(* expect: run-time error at line 9 *)
(* message: has no value *)
(* flags: --checks full *)
program controlerror(output);
var i, j: integer;
begin
  for i := 1 to 3 do j := i;
  j := i
end.
