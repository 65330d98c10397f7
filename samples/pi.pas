{ The first 200 decimals of pi, by Machin's formula: pi = 16 arctan(1/5) - 4 arctan(1/239).
  A number is an array of digits in base 100, small enough for 16-bit arithmetic. }
program pi(output);

const
  decimals = 200;
  base = 100;
  { Four digits more than are printed absorb the error of cutting each term short. }
  last = decimals div 2 + 4;

type
  number = array [0..last] of 0..base - 1;

var
  total: number;

procedure assign(var x: number; whole: integer);
var
  i: integer;
begin
  x[0] := whole;
  for i := 1 to last do
    x[i] := 0
end;

function isZero(var x: number): boolean;
var
  i: integer;
begin
  i := 0;
  while (i < last) and (x[i] = 0) do
    inc(i);
  isZero := x[i] = 0
end;

{ The divisor must be at most maxint div base. }
procedure divide(var x: number; divisor: integer);
var
  i, rest: integer;
begin
  rest := 0;
  for i := 0 to last do
  begin
    rest := rest * base + x[i];
    x[i] := rest div divisor;
    rest := rest mod divisor
  end
end;

{ Adds sign * x to the total, which must stay positive. }
procedure accumulate(var x: number; sign: integer);
var
  i, digit, carry: integer;
begin
  carry := 0;
  for i := last downto 0 do
  begin
    digit := total[i] + sign * x[i] + carry;
    carry := ord(digit >= base) - ord(digit < 0);
    total[i] := digit - carry * base
  end
end;

{ Adds factor * arctan(1/n), which is factor * (1/n - 1/(3 n^3) + 1/(5 n^5) - ...). }
procedure addArctangent(factor, n: integer);
var
  power, term: number;
  exponent, sign: integer;
begin
  if factor < 0 then sign := -1 else sign := 1;
  assign(power, abs(factor));
  divide(power, n);
  exponent := 1;
  while not isZero(power) do
  begin
    term := power;
    divide(term, exponent);
    accumulate(term, sign);
    divide(power, n);
    divide(power, n);
    exponent := exponent + 2;
    sign := -sign
  end
end;

procedure print;
var
  i: integer;
begin
  writeln(total[0], '.');
  for i := 1 to decimals div 2 do
  begin
    write(total[i] div 10, total[i] mod 10);
    if i mod 25 = 0 then
      writeln
    else if i mod 5 = 0 then
      write(' ')
  end
end;

begin
  assign(total, 0);
  addArctangent(16, 5);
  addArctangent(-4, 239);
  print
end.
