{ Arithmetic on unpacked numbers of either width, in terms of their fractions. }

procedure loadinteger(var n: number; negative: boolean; magnitude: longword);
begin
  n.negative := negative;
  n.exponent := 32;
  while (magnitude <> 0) and (magnitude < $01000000) do
  begin
    magnitude := magnitude shl 8;
    dec(n.exponent, 8)
  end;
  setfraction(n.mantissa, magnitude);
  normalise(n)
end;

procedure addnumber(var a, b: number);
var
  exponent: integer;
begin
  { One more than the larger exponent leaves room for a carry. }
  if a.exponent > b.exponent then exponent := a.exponent + 1 else exponent := b.exponent + 1;
  shiftright(a.mantissa, word(exponent - a.exponent));
  shiftright(b.mantissa, word(exponent - b.exponent));
  a.exponent := exponent;
  if a.negative = b.negative then
    addfraction(a.mantissa, b.mantissa)
  else if isbelow(b.mantissa, a.mantissa) then
    subtractfraction(a.mantissa, b.mantissa)
  else
  begin
    subtractfraction(b.mantissa, a.mantissa);
    a.mantissa := b.mantissa;
    a.negative := b.negative and not iszero(a.mantissa)
  end;
  normalise(a)
end;

procedure multiplynumber(var a, b: number);
begin
  a.negative := a.negative <> b.negative;
  inc(a.exponent, b.exponent);
  multiplyfraction(a.mantissa, b.mantissa);
  normalise(a)
end;

procedure dividenumber(var a, b: number);
begin
  a.negative := a.negative <> b.negative;
  inc(a.exponent, 1 - b.exponent);
  halfquotient(a.mantissa, b.mantissa);
  normalise(a)
end;
