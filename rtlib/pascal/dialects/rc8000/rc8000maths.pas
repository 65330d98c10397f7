{ The RC8000's own functions of reals, and its errors for them. }
unit rc8000maths;

interface

uses doublemaths;

function exp(x: double): double;
function sinh(x: double): double;
{ As on the RC8000, 1 and -1 are errors too. }
function arcsin(x: double): double;

implementation

const
  { The logarithm of the largest double, rounded down. }
  largestpower = 709.78;

function exp(x: double): double;
begin
  {$IFDEF CHECKS}
  if x > largestpower then fail(exponential);
  {$ENDIF}
  exp := doublemaths.exp(x)
end;

function sinh(x: double): double;
var power, sum: double; term: byte;
begin
  if abs(x) >= 1 then
  begin
    power := exp(abs(x));
    sum := (power - 1 / power) / 2;
    if x < 0 then sinh := -sum else sinh := sum;
    exit
  end;
  { Near zero that difference would lose digits, so this sums the series from its far end. }
  sum := 1;
  for term := 8 downto 1 do sum := 1 + sum * x * x / (2 * term * (2 * term + 1));
  sinh := x * sum
end;

function arcsin(x: double): double;
begin
  {$IFDEF CHECKS}
  if abs(x) >= 1 then fail(arcsine);
  {$ENDIF}
  arcsin := arctan(x / sqrt((1 - x) * (1 + x)))
end;

end.
