(* A product of bytes overflows where an `integer` is needed. *)
(* expect: run-time error at line 7 *)
(* message: integer overflow *)
program productintointeger;
var a: byte; i: integer;
begin a := 200 + paramcount; i := 1000 + paramcount;
  i := a * a + i; writeln(i)
end.
