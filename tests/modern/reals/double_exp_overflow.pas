(* expect: run-time error at line 8 *)
(* message: real overflow *)
program doubleexpoverflow;
var x: double;
begin
  readln(x);
  writeln(x:1:1);
  writeln(exp(x))
end.
