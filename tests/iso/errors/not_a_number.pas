(* A sign with no digits. *)
(* expect: run-time error at line 8 *)
(* message: not a valid number *)
program notanumbererror(input);
var i: integer;
begin
  read(i);
  read(i)
end.
