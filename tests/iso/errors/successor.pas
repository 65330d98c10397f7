(* The successor of the last value. *)
(* expect: run-time error at line 8 *)
(* message: value out of range *)
program successorerror(output);
var c: (red, green);
begin
  c := red; c := succ(c);
  c := succ(c)
end.
