(* expect: run-time error at line 8 *)
(* message: real overflow *)
program singlesumoverflow;
var x: single;
begin
  readln(x);
  writeln(x:1:1);
  writeln(x * 3e37 + 3e38)
end.
