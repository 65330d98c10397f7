(* expect: compile error *)
(* message: need the same variables *)
(* link: counting.pas *)
program othervariables(output);
var total: integer; last: char;
begin end.
