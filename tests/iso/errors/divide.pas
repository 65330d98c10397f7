(* div by zero. *)
(* expect: run-time error at line 8 *)
(* message: division by zero *)
program divideerror(output);
var i: integer;
begin
  for i := 2 downto 0 do
    if 6 div i = 0 then writeln
end.
