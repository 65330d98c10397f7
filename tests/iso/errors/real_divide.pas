(* Real division by zero. *)
(* expect: run-time error at line 8 *)
(* message: division by zero *)
program realdivideerror(output);
var x: real;
begin
  x := 0;
  x := 1 / x
end.
