(* A local variable does not keep its value from an earlier call. *)
(* expect: run-time error at line 10 *)
(* message: has no value *)
(* flags: --checks full *)
program localerror(output);
procedure visit(first: boolean);
var i: integer;
begin
  if first then i := 0;
  i := i + 1
end;
begin
  visit(true); visit(false)
end.
