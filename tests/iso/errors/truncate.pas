(* A real past maxint. *)
(* expect: run-time error at line 8 *)
(* message: too large for an integer *)
program truncateerror(output);
var x: real; i: integer;
begin
  x := 32767.5; i := trunc(x);
  i := round(x)
end.
