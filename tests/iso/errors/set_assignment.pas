(* A set with a member that the variable's type lacks. *)
(* expect: run-time error at line 8 *)
(* message: set member out of range *)
program setassignmenterror(output);
var small: set of 1..9; large: set of 0..99;
begin
  large := [1, 9]; small := large; large := [1, 64];
  small := large
end.
