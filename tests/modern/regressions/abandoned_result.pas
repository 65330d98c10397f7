{ A function that is left by a goto still returns, through callers that rely on its result's range. }
program abandonedresult;
label 1;
type negative = -9000..-8000;
var round: integer;

function leaves(n: integer): negative;
begin
  if n > 1 then goto 1;
  leaves := -8500 + n
end;

function relays(n: integer): negative;
begin
  writeln(leaves(n));
  relays := -8200 - n mod 7
end;

procedure apply(function f(n: integer): negative; n: integer);
begin
  writeln(f(n))
end;

begin
  for round := ord(eof) to 3 do
  begin
    apply(leaves, round - 1);
    apply(relays, round)
  end;
1:
  writeln('left')
end.
