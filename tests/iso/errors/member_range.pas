(* A range that ends outside the set. *)
(* expect: run-time error at line 8 *)
(* message: set member out of range *)
program memberrangeerror(output);
var s: set of 1..9; i: integer;
begin
  i := 9; s := [1..i]; s := [i + 5..i + 1];
  s := [1..i + 1]
end.
