(* expect: run-time error at line 8 *)
(* message: real overflow *)
program doubleproductoverflow;
var x: double;
begin
  readln(x);
  writeln(x:1:1);
  writeln(exp(x) * exp(x))
end.
