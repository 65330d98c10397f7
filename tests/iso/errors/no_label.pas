(* A selector in a gap between labels. *)
(* expect: run-time error at line 8 *)
(* message: no case label *)
program nolabelerror(output);
var i: integer;
begin
  for i := 1 to 3 do
    case i of 1, 2, 4: end
end.
