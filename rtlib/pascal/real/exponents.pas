{ The exponents of zeros, infinities and NaNs once they are unpacked.

  They lie so far from all others that adding, multiplying or dividing in the ordinary way
  underflows or overflows to the right answer. Only results that are NaN need a test. }
unit exponents;

interface

const
  zeroexponent = -4096;
  infiniteexponent = 4096;
  nanexponent = infiniteexponent + 1;

{ Whether operands with these exponents give a NaN. }
function invalidproduct(a, b: integer): boolean;
function invalidquotient(a, b: integer): boolean;

implementation

function invalidproduct(a, b: integer): boolean;
begin
  if a >= infiniteexponent then
    invalidproduct := (a = nanexponent) or (b = nanexponent) or (b = zeroexponent)
  else
    invalidproduct := (b = nanexponent) or (b = infiniteexponent) and (a = zeroexponent)
end;

function invalidquotient(a, b: integer): boolean;
begin
  invalidquotient := (a = nanexponent) or (b = nanexponent)
    or (a = b) and ((a = zeroexponent) or (a = infiniteexponent))
end;

end.
