(* A number outside the variable's subrange. *)
(* expect: run-time error at line 8 *)
(* message: value out of range *)
program numberoutofrangeerror(input);
var digit: 0..9;
begin
  read(digit);
  read(digit)
end.
