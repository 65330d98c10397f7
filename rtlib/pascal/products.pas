{ Multiplication of 32-bit numbers that fails if the product does not fit. The compiler checks
  narrower products by widening them. }
unit products;

interface

function multiplylongwords(a, b: longword): longword;
function multiplylongints(a, b: longint): longint;

implementation

function multiplylongwords(a, b: longword): longword;
var
  small: word;
  large, upper, lower, product: longword;
begin
  { One factor must fit in a word. }
  if a < b then
  begin
    large := b;
    b := a
  end
  else
    large := a;
  if word(b shr 16) <> 0 then
    fail(overflow);
  small := word(b);
  product := longword(word(large)) * longword(small);
  if word(large shr 16) <> 0 then
  begin
    lower := product;
    upper := longword(word(large shr 16)) * longword(small);
    product := lower + (upper shl 16);
    if (word(upper shr 16) <> 0) or (product < lower) then
      fail(overflow)
  end;
  multiplylongwords := product
end;

function magnitude(n: longint): longword;
begin
  if n < 0 then
    magnitude := longword(-n)
  else
    magnitude := longword(n)
end;

function multiplylongints(a, b: longint): longint;
var
  product: longint;
  wrongsign: boolean;
begin
  product := longint(multiplylongwords(magnitude(a), magnitude(b)));
  if (a xor b) < 0 then
  begin
    product := -product;
    wrongsign := product > 0
  end
  else
    wrongsign := product < 0;
  if wrongsign then
    fail(overflow);
  multiplylongints := product
end;

end.
