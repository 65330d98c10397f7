(* A difference far below -maxint. *)
(* expect: run-time error at line 8 *)
(* message: integer overflow *)
program subtracterror(output);
var i: integer;
begin
  i := -maxint;
  i := i - 2
end.
