(* expect: run-time error at line 8 *)
(* message: logarithm *)
program lnofzero;
var x: single;
begin
  readln(x);
  writeln(x:1:1);
  writeln(ln(x))
end.
