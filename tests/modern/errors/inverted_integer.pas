(* A `byte` takes the result of `not` only if it loses nothing but the sign. *)
(* expect: run-time error at line 7 *)
(* message: out of range *)
program invertedinteger;
var b: byte; i: integer;
begin i := 1000 + paramcount;
  b := not i; writeln(b)
end.
