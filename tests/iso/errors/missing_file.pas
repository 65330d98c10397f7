(* A program parameter whose file does not exist. *)
(* expect: run-time error at line 7 *)
(* message: cannot be opened *)
program missingfileerror(absent);
var absent: text;
begin
  reset(absent)
end.
