{ IEEE single arithmetic on bit patterns, rounded to nearest even. The compiler turns
  operations on singles into calls of these routines. On a CPU, the assembly in cpu/*/real/ takes
  the place of most, and gives the same bits.

  Unpacked, a number is mantissa / 2^32 * 2^exponent. A result that is not exact has its lowest
  mantissa bit set, the "sticky" bit, so that rounding can tell a tie from just above one. }
unit softsingle;

interface

uses exponents;

const
  topbit = $80000000;
  singlenan = $7FC00000;

function add(a, b: longword): longword;
function subtract(a, b: longword): longword;
function multiply(a, b: longword): longword;
function divide(a, b: longword): longword;
function squareroot(a: longword): longword;

{ These fail unless the result is finite. }
function checkfinite(a: longword): longword;
function checkedadd(a, b: longword): longword;
function checkedsubtract(a, b: longword): longword;
function checkedmultiply(a, b: longword): longword;
function checkeddivide(a, b: longword): longword;

function equal(a, b: longword): boolean;
function less(a, b: longword): boolean;
function lessorequal(a, b: longword): boolean;

function fromsmallint(n: smallint): longword;
function fromlongint(n: longint): longword;
function fromlongword(n: longword): longword;
{ Rounds towards zero, and gives the most negative number if the result does not fit. }
function tolongint(a: longword): longint;

{ The rest serves the other units of real arithmetic. }

function isnegative(a: longword): boolean;
function absolutevalue(n: longint): longword;
{ The mantissa, whose top bit is set unless it is zero. }
function mantissaof(a: longword; var exponent: integer): longword;
{ The nearest single. The mantissa need not be normalised. }
function rounded(negative: boolean; exponent: integer; mantissa: longword): longword;
{ Towards zero, or the most negative number. }
function truncated(negative: boolean; exponent: integer; mantissa: longword): longint;

function shiftedright(mantissa: longword; count: word): longword;
{ a * b / 2^32. }
function product(a, b: longword): longword;
{ a / b * 2^31, for normalised a and b. Their lowest bits are ignored. }
function halfquotient(a, b: longword): longword;

implementation

const
  infinity = $7F800000;
  magnitudebits = $7FFFFFFF;
  { What is added to an unpacked exponent to make the stored one. }
  bias = 126;
  specialfield = 255;

function isnegative(a: longword): boolean;
begin
  isnegative := a >= topbit
end;

function absolutevalue(n: longint): longword;
begin
  if n < 0 then absolutevalue := longword(-n) else absolutevalue := longword(n)
end;

function exponentfield(a: longword): byte;
begin
  exponentfield := hi(word(word(a shr 16) shl 1))
end;

function mantissaof(a: longword; var exponent: integer): longword;
var
  field: byte;
  scale: integer;
begin
  field := exponentfield(a);
  scale := field - bias;
  a := a shl 8;
  if field = specialfield then
    if a = topbit then scale := infiniteexponent else scale := nanexponent
  else if field <> 0 then
    a := a or topbit
  else if a = 0 then
    scale := zeroexponent
  else
  begin
    inc(scale);
    repeat
      a := a shl 1;
      dec(scale)
    until a >= topbit
  end;
  exponent := scale;
  mantissaof := a
end;

{$IFDEF CPU68000}
function shiftedright(mantissa: longword; count: word): longword;
var
  kept: longword;
begin
  if count > 32 then count := 32;
  kept := mantissa shr count;
  if kept shl count <> mantissa then kept := kept or 1;
  shiftedright := kept
end;
{$ELSE}
function shiftedright(mantissa: longword; count: word): longword;
var
  lost, bits: byte;
begin
  if count > 32 then bits := 32 else bits := count;
  lost := 0;
  while bits >= 8 do
  begin
    lost := lost or byte(mantissa);
    mantissa := mantissa shr 8;
    dec(bits, 8)
  end;
  while bits <> 0 do
  begin
    lost := lost or byte(mantissa) and 1;
    mantissa := mantissa shr 1;
    dec(bits)
  end;
  if lost <> 0 then mantissa := mantissa or 1;
  shiftedright := mantissa
end;
{$ENDIF}

function rounded(negative: boolean; exponent: integer; mantissa: longword): longword;
var
  bits: longword;
begin
  bits := 0;
  if mantissa <> 0 then
  begin
    while mantissa < $01000000 do
    begin
      mantissa := mantissa shl 8;
      dec(exponent, 8)
    end;
    while mantissa < topbit do
    begin
      mantissa := mantissa shl 1;
      dec(exponent)
    end;
    { The field starts one short: adding the mantissa's top bit makes that up. }
    inc(exponent, bias - 1);
    if exponent < 0 then
    begin
      mantissa := shiftedright(mantissa, word(-exponent));
      exponent := 0
    end;
    if exponent >= specialfield - 1 then
      bits := infinity
    else
    begin
      bits := longword(word(word(exponent) shl 8) shr 1) shl 16 + mantissa shr 8;
      if byte(mantissa) or byte(bits) and 1 > $80 then inc(bits)
    end
  end;
  if negative then bits := bits or topbit;
  rounded := bits
end;

function add(a, b: longword): longword;
var
  larger, smaller: longword;
  exponent, smallerexponent: integer;
  negative, opposed: boolean;
begin
  opposed := isnegative(a xor b);
  if a and magnitudebits < b and magnitudebits then
  begin
    larger := b;
    b := a;
    a := larger
  end;
  negative := isnegative(a);
  larger := mantissaof(a, exponent);
  smaller := mantissaof(b, smallerexponent);
  if (exponent >= infiniteexponent) and invalidsum(exponent, smallerexponent, opposed) then
  begin
    add := singlenan;
    exit
  end;
  smaller := shiftedright(smaller, word(exponent - smallerexponent));
  if opposed then
  begin
    larger := larger - smaller;
    if larger = 0 then negative := false
  end
  else
  begin
    larger := larger + smaller;
    if larger < smaller then
    begin
      larger := larger shr 1 or larger and 1 or topbit;
      inc(exponent)
    end
  end;
  add := rounded(negative, exponent, larger)
end;

function subtract(a, b: longword): longword;
begin
  subtract := add(a, b xor topbit)
end;

function product(a, b: longword): longword;
var
  lowest, middle, crossed: longword;
begin
  lowest := longword(word(a)) * word(b);
  middle := longword(word(a shr 16)) * word(b) + lowest shr 16;
  crossed := longword(word(a)) * word(b shr 16) + word(middle);
  a := longword(word(a shr 16)) * word(b shr 16) + middle shr 16 + crossed shr 16;
  if word(lowest) or word(crossed) <> 0 then a := a or 1;
  product := a
end;

function multiply(a, b: longword): longword;
var
  leftexponent, rightexponent: integer;
  negative: boolean;
begin
  negative := isnegative(a xor b);
  a := mantissaof(a, leftexponent);
  b := mantissaof(b, rightexponent);
  if invalidproduct(leftexponent, rightexponent) then
    multiply := singlenan
  else
    multiply := rounded(negative, leftexponent + rightexponent, product(a, b))
end;

function halfquotient(a, b: longword): longword;
var
  digits: longword;
  count: byte;
begin
  a := a shr 1;
  b := b shr 1;
  digits := 0;
  for count := 32 downto 1 do
  begin
    digits := digits shl 1;
    if a >= b then
    begin
      a := a - b;
      digits := digits or 1
    end;
    a := a shl 1
  end;
  if a <> 0 then digits := digits or 1;
  halfquotient := digits
end;

function divide(a, b: longword): longword;
var
  leftexponent, rightexponent: integer;
  negative: boolean;
begin
  negative := isnegative(a xor b);
  a := mantissaof(a, leftexponent);
  b := mantissaof(b, rightexponent);
  if invalidquotient(leftexponent, rightexponent) then
    divide := singlenan
  else
    divide := rounded(negative, leftexponent - rightexponent + 1, halfquotient(a, b))
end;

function squareroot(a: longword): longword;
var
  rest, root, step, trial: longword;
  exponent: integer;
  count: byte;
begin
  rest := mantissaof(a, exponent) shr 1;
  if a > topbit then
    squareroot := singlenan
  else if exponent >= infiniteexponent then
    squareroot := a
  else
  begin
    if odd(exponent) then
    begin
      rest := rest shr 1;
      inc(exponent)
    end;
    { A bit at a time. The step is half the bit on trial; rest is doubled to keep pace. }
    root := 0;
    step := topbit shr 2;
    for count := 25 downto 1 do
    begin
      trial := root + step;
      if rest >= trial then
      begin
        rest := rest - trial;
        root := trial + step
      end;
      rest := rest shl 1;
      step := step shr 1
    end;
    if rest <> 0 then root := root or 1;
    squareroot := rounded(isnegative(a), exponent div 2 + 1, root)
  end
end;

function checkfinite(a: longword): longword;
begin
  if exponentfield(a) = specialfield then fail(real_overflow);
  checkfinite := a
end;

function checkedadd(a, b: longword): longword;
begin
  checkedadd := checkfinite(add(a, b))
end;

function checkedsubtract(a, b: longword): longword;
begin
  checkedsubtract := checkedadd(a, b xor topbit)
end;

function checkedmultiply(a, b: longword): longword;
begin
  checkedmultiply := checkfinite(multiply(a, b))
end;

function checkeddivide(a, b: longword): longword;
begin
  checkeddivide := checkfinite(divide(a, b))
end;

function isnumber(a: longword): boolean;
begin
  isnumber := a and magnitudebits <= infinity
end;

function bothzero(a, b: longword): boolean;
begin
  bothzero := (a or b) and magnitudebits = 0
end;

function equal(a, b: longword): boolean;
begin
  if a = b then equal := isnumber(a) else equal := bothzero(a, b)
end;

{ Numbers of one sign are ordered as their bit patterns are, backwards if they are negative. }
function less(a, b: longword): boolean;
begin
  if isnegative(a or b) then
    less := (a > b) and isnumber(a) and isnumber(b) and not bothzero(a, b)
  else
    less := (a < b) and (b <= infinity)
end;

function lessorequal(a, b: longword): boolean;
begin
  lessorequal := isnumber(a) and isnumber(b) and not less(b, a)
end;

function fromsmallint(n: smallint): longword;
begin
  fromsmallint := rounded(n < 0, 16, longword(word(abs(n))) shl 16)
end;

function fromlongint(n: longint): longword;
begin
  fromlongint := rounded(n < 0, 32, absolutevalue(n))
end;

function fromlongword(n: longword): longword;
begin
  fromlongword := rounded(false, 32, n)
end;

function truncated(negative: boolean; exponent: integer; mantissa: longword): longint;
begin
  if exponent > 31 then
    mantissa := topbit
  else
    { The last shift drops the sticky bit. }
    mantissa := shiftedright(mantissa, word(31 - exponent)) shr 1;
  if negative then truncated := -longint(mantissa) else truncated := longint(mantissa)
end;

function tolongint(a: longword): longint;
var
  mantissa: longword;
  exponent: integer;
begin
  mantissa := mantissaof(a, exponent);
  tolongint := truncated(isnegative(a), exponent, mantissa)
end;

end.
