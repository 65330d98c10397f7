(* A constructor with a member that no set can hold. *)
(* expect: run-time error at line 8 *)
(* message: set member out of range *)
program membererror(output);
var s: set of 0..255; i: integer;
begin
  i := 255; s := [i];
  s := s + [i + 1]
end.
