(* The one magnitude that does not fit. *)
(* expect: run-time error at line 8 *)
(* message: integer overflow *)
program absoluteerror(output);
var i: integer;
begin
  i := -maxint - 1;
  i := abs(i)
end.
