(* link: counting.pas *)
program linked(output);
type pair = record low, high: integer end;
var total: integer; last: pair;

procedure add(n: integer); forward;
function x(n: integer): integer; forward;

function twice(n: integer): integer;
begin if n > 4 then twice := x(n - 4) + 8 else twice := n + n end;

begin
  total := 0; add(3); add(10);
  writeln(total, last.low, last.high)
end.
