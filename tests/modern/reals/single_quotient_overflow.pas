(* expect: run-time error at line 8 *)
(* message: real overflow *)
program singlequotientoverflow;
var x: single;
begin
  readln(x);
  writeln(x:1:1);
  writeln(3e38 / x)
end.
