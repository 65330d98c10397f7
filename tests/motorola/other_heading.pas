(* expect: compile error *)
(* message: this heading of `add` differs *)
(* link: counting.pas *)
program otherheading(output);
var total: integer; last: record low, high: integer end;
procedure add(var n: integer); forward;
begin add(total) end.
