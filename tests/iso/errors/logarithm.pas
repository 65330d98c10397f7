(* The logarithm of zero. *)
(* expect: run-time error at line 8 *)
(* message: logarithm *)
program logarithmerror(output);
var x: real;
begin
  x := 1; x := ln(x);
  x := ln(x)
end.
