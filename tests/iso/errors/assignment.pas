(* A value above a subrange. *)
(* expect: run-time error at line 9 *)
(* message: value out of range *)
program assignmenterror(output);
var digit: 0..9; i: integer;
begin
  for i := 0 to 9 do digit := i;
  i := 10;
  digit := i
end.
