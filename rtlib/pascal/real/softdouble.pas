{ IEEE double arithmetic, rounded to nearest even. The compiler turns operations on doubles into
  calls of these routines. The result comes first, and may be the same variable as an operand. }
unit softdouble;

interface

uses exponents, softsingle, doublenumbers;

procedure add(var sum, a, b: stored);
procedure subtract(var difference, a, b: stored);
procedure multiply(var answer, a, b: stored);
procedure divide(var answer, a, b: stored);
procedure squareroot(var answer, a: stored);
procedure negate(var answer, a: stored);
procedure absolute(var answer, a: stored);

{ These fail unless the result is finite. }
procedure checkedadd(var sum, a, b: stored);
procedure checkedsubtract(var difference, a, b: stored);
procedure checkedmultiply(var answer, a, b: stored);
procedure checkeddivide(var answer, a, b: stored);

function equal(var a, b: stored): boolean;
function less(var a, b: stored): boolean;
function lessorequal(var a, b: stored): boolean;

procedure fromsmallint(var answer: stored; n: smallint);
procedure fromlongint(var answer: stored; n: longint);
procedure fromlongword(var answer: stored; n: longword);
procedure fromsingle(var answer: stored; bits: longword);
{ Rounds towards zero, and gives the most negative number if the result does not fit. }
function tolongint(var a: stored): longint;
function tosingle(var a: stored): longword;

implementation

type
  order = (below, same, above, unordered);

procedure addsigned(var sum, a, b: stored; subtracting: boolean);
var
  left, right: number;
begin
  unpackdouble(left, a);
  unpackdouble(right, b);
  right.negative := right.negative <> subtracting;
  if invalidsum(left.exponent, right.exponent, left.negative <> right.negative) then
    makenan(sum)
  else
  begin
    addnumber(left, right);
    packdouble(sum, left)
  end
end;

procedure add(var sum, a, b: stored);
begin
  addsigned(sum, a, b, false)
end;

procedure subtract(var difference, a, b: stored);
begin
  addsigned(difference, a, b, true)
end;

procedure multiply(var answer, a, b: stored);
var
  left, right: number;
begin
  unpackdouble(left, a);
  unpackdouble(right, b);
  if invalidproduct(left.exponent, right.exponent) then
    makenan(answer)
  else
  begin
    multiplynumber(left, right);
    packdouble(answer, left)
  end
end;

procedure divide(var answer, a, b: stored);
var
  left, right: number;
begin
  unpackdouble(left, a);
  unpackdouble(right, b);
  if invalidquotient(left.exponent, right.exponent) then
    makenan(answer)
  else
  begin
    { Any mantissa will do for a zero, whose exponent makes the quotient overflow. }
    right.mantissa.upper := right.mantissa.upper or topbit;
    dividenumber(left, right);
    packdouble(answer, left)
  end
end;

{ A bit at a time. The step is the bit on trial; what is left of the square doubles to keep pace. }
procedure takeroot(var n: number);
var
  upper, lower, rootupper, rootlower, stepupper, steplower, trialupper, triallower: longword;
  count: byte;
begin
  shiftright(n.mantissa, 1 + ord(odd(n.exponent)));
  n.exponent := (n.exponent + ord(odd(n.exponent))) div 2 + 1;
  upper := n.mantissa.upper;
  lower := n.mantissa.lower;
  rootupper := 0;
  rootlower := 0;
  stepupper := topbit shr 1;
  steplower := 0;
  for count := 54 downto 1 do
  begin
    trialupper := rootupper or stepupper shr 1;
    triallower := rootlower or steplower shr 1;
    if odd(stepupper) then triallower := topbit;
    if (upper > trialupper) or (upper = trialupper) and (lower >= triallower) then
    begin
      if lower < triallower then dec(upper);
      lower := lower - triallower;
      upper := upper - trialupper;
      rootupper := rootupper or stepupper;
      rootlower := rootlower or steplower
    end;
    upper := upper shl 1;
    if lower >= topbit then upper := upper or 1;
    lower := lower shl 1;
    steplower := steplower shr 1;
    if odd(stepupper) then steplower := topbit;
    stepupper := stepupper shr 1
  end;
  if upper or lower <> 0 then rootlower := rootlower or 1;
  n.mantissa.upper := rootupper;
  n.mantissa.lower := rootlower;
  normalise(n)
end;

procedure squareroot(var answer, a: stored);
var
  n: number;
begin
  unpackdouble(n, a);
  if (n.exponent = nanexponent) or n.negative and (n.exponent <> zeroexponent) then
    makenan(answer)
  else
  begin
    { Half the exponent of an infinity still overflows. }
    takeroot(n);
    packdouble(answer, n)
  end
end;

procedure negate(var answer, a: stored);
begin
  answer.upper := a.upper xor topbit;
  answer.lower := a.lower
end;

procedure absolute(var answer, a: stored);
begin
  answer.upper := a.upper and (topbit - 1);
  answer.lower := a.lower
end;

procedure checkedadd(var sum, a, b: stored);
begin
  add(sum, a, b);
  requirefinite(sum)
end;

procedure checkedsubtract(var difference, a, b: stored);
begin
  subtract(difference, a, b);
  requirefinite(difference)
end;

procedure checkedmultiply(var answer, a, b: stored);
begin
  multiply(answer, a, b);
  requirefinite(answer)
end;

procedure checkeddivide(var answer, a, b: stored);
begin
  divide(answer, a, b);
  requirefinite(answer)
end;

{ The bits without the sign, which are ordered as magnitudes are. Gives false for a NaN. }
function takemagnitude(var magnitude: fraction; var a: stored): boolean;
begin
  magnitude.upper := a.upper and (topbit - 1);
  magnitude.lower := a.lower;
  takemagnitude := (magnitude.upper < upperinfinity)
    or (magnitude.upper = upperinfinity) and (magnitude.lower = 0)
end;

function compare(var a, b: stored): order;
var
  left, right: fraction;
  ascending: boolean;
begin
  compare := unordered;
  if not (takemagnitude(left, a) and takemagnitude(right, b)) then exit;
  compare := same;
  if isnegative(a.upper xor b.upper) then
  begin
    if iszero(left) and iszero(right) then exit;
    ascending := false
  end
  else
  begin
    ascending := isbelow(left, right);
    if not (ascending or isbelow(right, left)) then exit
  end;
  if ascending <> isnegative(a.upper) then compare := below else compare := above
end;

function equal(var a, b: stored): boolean;
begin
  equal := compare(a, b) = same
end;

function less(var a, b: stored): boolean;
begin
  less := compare(a, b) = below
end;

function lessorequal(var a, b: stored): boolean;
begin
  lessorequal := compare(a, b) <= same
end;

procedure frominteger(var answer: stored; negative: boolean; magnitude: longword);
var
  n: number;
begin
  loadinteger(n, negative, magnitude);
  packdouble(answer, n)
end;

procedure fromsmallint(var answer: stored; n: smallint);
begin
  fromlongint(answer, n)
end;

procedure fromlongint(var answer: stored; n: longint);
begin
  frominteger(answer, n < 0, absolutevalue(n))
end;

procedure fromlongword(var answer: stored; n: longword);
begin
  frominteger(answer, false, n)
end;

procedure fromsingle(var answer: stored; bits: longword);
var
  n: number;
begin
  n.negative := isnegative(bits);
  setfraction(n.mantissa, mantissaof(bits, n.exponent));
  if n.exponent = nanexponent then makenan(answer) else packdouble(answer, n)
end;

function tolongint(var a: stored): longint;
var
  n: number;
begin
  unpackdouble(n, a);
  tolongint := truncated(n.negative, n.exponent, n.mantissa.upper)
end;

function tosingle(var a: stored): longword;
var
  n: number;
begin
  unpackdouble(n, a);
  if n.mantissa.lower <> 0 then n.mantissa.upper := n.mantissa.upper or 1;
  if n.exponent = nanexponent then
    tosingle := singlenan
  else
    tosingle := rounded(n.negative, n.exponent, n.mantissa.upper)
end;

end.
