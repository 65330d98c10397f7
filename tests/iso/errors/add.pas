(* A sum past maxint. *)
(* expect: run-time error at line 8 *)
(* message: integer overflow *)
program adderror(output);
var i: integer;
begin
  i := maxint - 1; i := i + 1;
  i := i + 1
end.
