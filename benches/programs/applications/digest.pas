{ 32-bit arithmetic: checksums, a hash, modular powers, square roots and fixed-point interest. }
(* only: ir *)
program digest;
{$Q-,R-}

const
  last = 511;

var
  data: array [0..last] of byte;
  table: array [byte] of longword;
  state: longword;

function random: longword;
begin
  state := state xor (state shl 13);
  state := state xor (state shr 17);
  state := state xor (state shl 5);
  random := state
end;

procedure prepare;
var
  i, bit: integer;
  entry: longword;
begin
  for i := 0 to last do data[i] := random shr 24;
  for i := 0 to 255 do
  begin
    entry := i;
    for bit := 1 to 8 do
      if odd(entry) then entry := entry shr 1 xor $EDB88320 else entry := entry shr 1;
    table[i] := entry
  end
end;

function crc: longword;
var
  i: integer;
  sum: longword;
begin
  sum := $FFFFFFFF;
  for i := 0 to last do sum := table[(sum xor data[i]) and 255] xor (sum shr 8);
  crc := not sum
end;

function adler: longword;
var
  i: integer;
  low, high: longword;
begin
  low := 1;
  high := 0;
  for i := 0 to last do
  begin
    low := low + data[i];
    high := high + low;
    if i mod 64 = 63 then
    begin
      low := low mod 65521;
      high := high mod 65521
    end
  end;
  adler := high shl 16 or low
end;

function hash: longword;
var
  i: integer;
  sum: longword;
begin
  sum := 2166136261;
  for i := 0 to last do sum := (sum xor data[i]) * 16777619;
  hash := sum
end;

function power(base, exponent, modulus: longint): longint;
var
  product: longint;
begin
  product := 1;
  while exponent > 0 do
  begin
    if odd(exponent) then product := product * base mod modulus;
    base := base * base mod modulus;
    exponent := exponent div 2
  end;
  power := product
end;

function root(square: longword): longword;
var
  bit, answer: longword;
begin
  answer := 0;
  bit := $40000000;
  while bit <> 0 do
  begin
    if square >= answer + bit then
    begin
      square := square - (answer + bit);
      answer := answer shr 1 + bit
    end
    else answer := answer shr 1;
    bit := bit shr 2
  end;
  root := answer
end;

function repayments(debt, rate, payment: longint): longint;
var
  paid: longint;
begin
  paid := 0;
  while debt > payment do
  begin
    debt := debt + debt * rate div 12000 - payment;
    paid := paid + payment
  end;
  repayments := paid + debt
end;

procedure exercise;
var
  i: integer;
  witnesses: longint;
  roots: longword;
begin
  witnesses := 0;
  for i := 2 to 9 do witnesses := witnesses + power(i, 20011, 46337);
  writeln(witnesses);
  roots := 0;
  for i := 1 to 60 do roots := roots + root(random);
  writeln(roots)
end;

begin
  state := 2463534242;
  prepare;
  writeln(crc);
  writeln(adler);
  writeln(hash);
  exercise;
  writeln(repayments(9500000, 65, 110000))
end.
