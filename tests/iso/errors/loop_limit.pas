(* A loop that runs has a limit outside its variable's type. *)
(* expect: run-time error at line 8 *)
(* message: value out of range *)
program looplimiterror(output);
var digit: 0..9; i: integer;
begin
  i := 10;
  for digit := 1 to i do writeln(digit)
end.
