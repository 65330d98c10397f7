subprogram counting(output);
type two = record first, second: integer end;
var sum: integer; latest: two;

function twice(n: integer): integer; forward;

function x(n: integer): integer;
begin x := twice(n) end;

procedure add(n: integer);
begin
  sum := sum + n; latest.first := n; latest.second := twice(n);
  writeln('added', n)
end.
