{ The standard functions at either width. Each brings its argument into a short interval, sums a
  polynomial there in fixed point, and rounds once. The unit supplies the constants.

  The polynomials are Chebyshev interpolants. Their coefficients are listed from the highest
  power down and without signs, and are scaled to keep every partial sum below 1:

    sineterms    sin(2x) / 4x,     in powers of x^2, for x up to pi / 4
    arctanterms  arctan(x) / 2x,   in powers of x^2, for x up to 1 / 2
    artanhterms  artanh(x) / 2x,   in powers of x^2, for x up to 0.1717
    expterms     exp(2x) / 4,      in powers of x,   for x up to ln(2) / 2 }

type
  termpointer = ^fraction;

{ Replaces x by the value of a polynomial whose coefficients take up size bytes. }
procedure polynomial(var x: fraction; term: termpointer; size: byte; alternating: boolean);
var
  sum, tail: fraction;
begin
  sum := term^;
  while size > sizeof(fraction) do
  begin
    dec(size, sizeof(fraction));
    inc(term, 1);
    tail := sum;
    multiplyfraction(tail, x);
    sum := term^;
    if alternating then subtractfraction(sum, tail) else addfraction(sum, tail)
  end;
  x := sum
end;

{ Multiplies n, which is below 1, by twice a polynomial in its square. }
procedure oddseries(var n: number; terms: termpointer; size: byte; alternating: boolean);
var
  factor: fraction;
begin
  factor := n.mantissa;
  multiplyfraction(factor, n.mantissa);
  shiftright(factor, word(-2 * n.exponent));
  polynomial(factor, terms, size, alternating);
  multiplyfraction(n.mantissa, factor);
  inc(n.exponent);
  normalise(n)
end;

procedure loadone(var n: number; negative: boolean);
begin
  n.negative := negative;
  n.exponent := 1;
  setfraction(n.mantissa, $80000000)
end;

procedure addone(var n: number; negative: boolean);
var
  one: number;
begin
  loadone(one, negative);
  addnumber(n, one)
end;

{ Replaces n by (n - 1) / (n + 1). }
procedure centreonone(var n: number);
var
  divisor: number;
begin
  divisor := n;
  addone(n, true);
  addone(divisor, false);
  dividenumber(n, divisor)
end;

procedure reduceangle(var n: number; cosine: boolean);
var
  angle: digitstring;
begin
  if n.exponent < 0 then
  begin
    shiftright(n.mantissa, word(-n.exponent));
    n.exponent := 0
  end;
  {$IFDEF QUICK_REDUCTION} if reducequickly(n, cosine) then exit; {$ENDIF}
  todigits(angle, n);
  { An angle can lie so near a multiple of pi / 2 that a whole mantissa's worth of bits cancel. }
  reduce(angle, cosine, @halfpi, byte(n.exponent shr 3 + (2 * sizeof(fraction) + 2)));
  fromdigits(n, angle)
end;

function sineorcosine(x: float; cosine: boolean): float;
var
  n: number;
begin
  load(n, x);
  if n.exponent >= infiniteexponent then
    sineorcosine := notanumber
  else
  begin
    if cosine or (n.exponent > 0) then reduceangle(n, cosine);
    dec(n.exponent);
    oddseries(n, @sineterms, sizeof(sineterms), true);
    inc(n.exponent);
    sineorcosine := nearest(n)
  end
end;

function sin(x: float): float;
begin
  sin := sineorcosine(x, false)
end;

function cos(x: float): float;
begin
  cos := sineorcosine(x, true)
end;

function arctan(x: float): float;
var
  n, offset, divisor: number;
  negative: boolean;
begin
  load(n, x);
  arctan := x;
  if n.exponent = nanexponent then exit;
  negative := n.negative;
  n.negative := false;
  { From 1 / 2 the angle is measured from pi / 4, and from 2 it is measured from pi / 2. }
  offset.negative := false;
  offset.mantissa := quarterpi;
  offset.exponent := 0;
  if n.exponent > 1 then
  begin
    divisor := n;
    loadone(n, true);
    dividenumber(n, divisor);
    offset.exponent := 1
  end
  else if n.exponent >= 0 then
    centreonone(n)
  else
    offset.exponent := zeroexponent;
  oddseries(n, @arctanterms, sizeof(arctanterms), true);
  if offset.exponent <> zeroexponent then addnumber(n, offset);
  n.negative := negative;
  arctan := nearest(n)
end;

{ Divides n by ln 2, rounding down. The mantissa becomes half the remainder. }
function takedoublings(var n: number): integer;
const
  { Any larger number overflows or underflows just as surely. }
  largestexponent = 11;
var
  doublings, count: integer;
  rest: fraction;
begin
  if n.exponent > largestexponent then n.exponent := largestexponent;
  if n.exponent < 0 then shiftright(n.mantissa, word(-n.exponent));
  shiftright(n.mantissa, 1);
  doublings := 0;
  count := n.exponent;
  repeat
    if not isbelow(n.mantissa, halfln2) then
    begin
      subtractfraction(n.mantissa, halfln2);
      inc(doublings)
    end;
    if count <= 0 then break;
    shiftleft(n.mantissa);
    doublings := doublings shl 1;
    dec(count)
  until false;
  if n.negative then
  begin
    rest := halfln2;
    subtractfraction(rest, n.mantissa);
    n.mantissa := rest;
    doublings := -1 - doublings
  end;
  takedoublings := doublings
end;

function exp(x: float): float;
var
  n: number;
begin
  load(n, x);
  exp := x;
  if n.exponent = nanexponent then exit;
  n.exponent := takedoublings(n) + 2;
  n.negative := false;
  polynomial(n.mantissa, @expterms, sizeof(expterms), false);
  normalise(n);
  exp := finitenearest(n)
end;

function ln(x: float): float;
const
  { The first byte of the square root of a half. }
  halfroot2 = $B5;
var
  n, whole: number;
  doublings: integer;
begin
  load(n, x);
  {$IFDEF CHECKS}
  if n.negative or (n.exponent = zeroexponent) then fail(logarithm);
  {$ELSE}
  if n.exponent = zeroexponent then
  begin
    loadone(n, true);
    n.exponent := infiniteexponent;
    ln := nearest(n);
    exit
  end;
  if n.negative then
  begin
    ln := notanumber;
    exit
  end;
  {$ENDIF}
  ln := x;
  if n.exponent >= infiniteexponent then exit;
  { x = 2^doublings * n with n near 1, and ln(n) = 2 artanh((n - 1) / (n + 1)). }
  doublings := n.exponent - ord(firstbyte(n.mantissa) < halfroot2);
  dec(n.exponent, doublings);
  centreonone(n);
  oddseries(n, @artanhterms, sizeof(artanhterms), false);
  inc(n.exponent);
  loadinteger(whole, doublings < 0, word(abs(doublings)));
  multiplyfraction(whole.mantissa, halfln2);
  inc(whole.exponent);
  normalise(whole);
  addnumber(n, whole);
  ln := nearest(n)
end;
