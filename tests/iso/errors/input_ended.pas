(* Reading past the last line end. *)
(* expect: run-time error at line 8 *)
(* message: past the end *)
program inputendederror(input);
var c: char;
begin
  read(c, c);
  read(c)
end.
