(* The one quotient that does not fit. *)
(* expect: run-time error at line 8 *)
(* message: integer overflow *)
program quotienterror(output);
var i, j: integer;
begin
  i := -maxint - 1; j := -1;
  i := i div j
end.
