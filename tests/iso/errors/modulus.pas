(* mod by a negative number. *)
(* expect: run-time error at line 8 *)
(* message: not positive *)
program moduluserror(output);
var i: integer;
begin
  i := -3;
  i := 7 mod i
end.
