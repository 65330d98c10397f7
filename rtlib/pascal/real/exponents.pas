{ The exponents of zeros, infinities and NaNs once they are unpacked.

  They lie so far from all others that adding, multiplying or dividing in the ordinary way
  underflows or overflows to the right answer. Only results that are NaN need a test. }
unit exponents;

interface

const
  infiniteexponent = $1000;
  zeroexponent = -infiniteexponent;
  { Even with a zero's added, this is more than any other two make. }
  nanexponent = $3800;

{ Whether operands with these exponents give a NaN. Opposed operands differ in sign. }
function invalidsum(a, b: integer; opposed: boolean): boolean;
function invalidproduct(a, b: integer): boolean;
function invalidquotient(a, b: integer): boolean;

implementation

function invalidsum(a, b: integer; opposed: boolean): boolean;
begin
  invalidsum := a + b + ord(opposed) > 2 * infiniteexponent
end;

function invalidproduct(a, b: integer): boolean;
begin
  invalidproduct := (a + b > 2 * infiniteexponent) or (a + b = 0) and (abs(a) = infiniteexponent)
end;

function invalidquotient(a, b: integer): boolean;
begin
  if b <> nanexponent then b := -b;
  invalidquotient := invalidproduct(a, b)
end;

end.
