{ The standard functions and the writing of reals: the Fourier transform of a dying chord. }
(* only: ir *)
program spectrum(output);

const
  points = 32;
  last = 31;
  pi = 3.14159265358979;

type
  complex = record re, im: real end;

var
  signal: array [0..last] of complex;

procedure sample;
var
  i: integer;
  angle: real;
begin
  for i := 0 to last do
  begin
    angle := 2 * pi * i / points;
    signal[i].re := exp(-i / 40) * (sin(3 * angle) + 0.5 * cos(7 * angle));
    signal[i].im := 0
  end
end;

procedure reorder;
var
  i, j, bit: integer;
  held: complex;
begin
  j := 0;
  for i := 0 to last - 1 do
  begin
    if i < j then
    begin
      held := signal[i];
      signal[i] := signal[j];
      signal[j] := held
    end;
    bit := points div 2;
    while bit <= j do
    begin
      j := j - bit;
      bit := bit div 2
    end;
    j := j + bit
  end
end;

procedure transform;
var
  span, k, i: integer;
  turn, product: complex;
begin
  reorder;
  span := 1;
  while span < points do
  begin
    for k := 0 to span - 1 do
    begin
      turn.re := cos(pi * k / span);
      turn.im := -sin(pi * k / span);
      i := k;
      while i < points do
      begin
        with signal[i + span] do
        begin
          product.re := re * turn.re - im * turn.im;
          product.im := re * turn.im + im * turn.re;
          re := signal[i].re - product.re;
          im := signal[i].im - product.im
        end;
        signal[i].re := signal[i].re + product.re;
        signal[i].im := signal[i].im + product.im;
        i := i + 2 * span
      end
    end;
    span := 2 * span
  end
end;

procedure show;
var
  i: integer;
  power: real;
begin
  for i := 1 to points div 2 - 1 do
    with signal[i] do
    begin
      power := sqr(re) + sqr(im);
      writeln(i:2, sqrt(power):8:2, 10 * ln(power) / ln(10):8:1, abs(arctan(im / re)):8:2)
    end
end;

begin
  sample;
  transform;
  show
end.
