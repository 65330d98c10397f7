(* A 64-bit real that grows without end. *)
(* expect: run-time error at line 10 *)
(* message: real overflow *)
(* flags: --real 64 *)
program realoverflowwideerror(output);
var x: real;
begin
  x := 2;
  while x > 0 do
    x := x * x
end.
