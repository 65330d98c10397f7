(* A number whose low 16 bits would do. *)
(* expect: run-time error at line 7 *)
(* message: integer overflow *)
program numberwrapserror(input);
var i: integer;
begin
  read(i)
end.
