(* expect: run-time error at line 8 *)
(* message: not a valid number *)
program readbareexponent;
var x: double;
begin
  readln(x);
  writeln(x:1:1);
  read(x)
end.
