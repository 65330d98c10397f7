(* A number past maxint. *)
(* expect: run-time error at line 8 *)
(* message: integer overflow *)
program numbertoolargeerror(input);
var i: integer;
begin
  read(i);
  read(i)
end.
