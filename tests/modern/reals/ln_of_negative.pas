(* expect: run-time error at line 8 *)
(* message: logarithm *)
program lnofnegative;
var x: double;
begin
  readln(x);
  writeln(x:1:1);
  writeln(ln(x))
end.
