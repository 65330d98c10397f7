(* The console cannot change direction. *)
(* expect: run-time error at line 8 *)
(* message: cannot be opened *)
program rewriteinputerror(input);
var c: char;
begin
  reset(input); read(c);
  rewrite(input)
end.
