(* A real that grows without end. *)
(* expect: run-time error at line 9 *)
(* message: real overflow *)
program realoverflowerror(output);
var x: real;
begin
  x := 2;
  while x > 0 do
    x := x * x
end.
