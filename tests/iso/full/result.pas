(* A function that sets no result. *)
(* expect: run-time error at line 10 *)
(* message: has no value *)
(* flags: --checks full *)
program resulterror(output);
var i: integer;
function half(n: integer): integer;
begin
  if not odd(n) then half := n div 2
end;
begin
  i := half(2); i := half(i)
end.
