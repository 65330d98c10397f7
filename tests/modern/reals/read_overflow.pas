(* expect: run-time error at line 8 *)
(* message: real overflow *)
program readoverflow;
var x: single;
begin
  readln(x);
  writeln(x:1:1);
  read(x)
end.
