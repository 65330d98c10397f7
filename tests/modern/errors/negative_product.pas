(* Only bits lose their sign in a `word`. *)
(* expect: run-time error at line 7 *)
(* message: out of range *)
program negativeproduct;
var a: byte; i: integer; w: word;
begin a := 200 + paramcount; i := 1000 + paramcount;
  w := a * a - 41 * longint(i); writeln(w)
end.
