(* No character has this code. *)
(* expect: run-time error at line 8 *)
(* message: value out of range *)
program charactererror(output);
var i: integer; c: char;
begin
  i := 255; c := chr(i);
  c := chr(i + 1)
end.
