(* expect: run-time error at line 8 *)
(* message: not a valid number *)
program readbarepoint;
var x: single;
begin
  readln(x);
  writeln(x:1:1);
  read(x)
end.
