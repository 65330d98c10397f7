(* The square root of a negative number. *)
(* expect: run-time error at line 8 *)
(* message: square root *)
program squarerooterror(output);
var x: real;
begin
  x := 0; x := sqrt(x) - 1;
  x := sqrt(x)
end.
