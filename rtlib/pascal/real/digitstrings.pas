{ Reals with as many digits as it takes, for exact work: text, and reducing angles. }
unit digitstrings;

interface

uses exponents;

const
  { Enough bytes to reduce the largest double, or to write the smallest. }
  capacity = 146;

type
  { 0.d1 d2 ... * 2^exponent in binary, where a digit is a byte; or the like in decimal. }
  digitstring = record
    negative: boolean;
    exponent: integer;
    size: byte;
    digit: array [1..capacity] of byte
  end;

{ Gives n no digits. }
procedure start(var n: digitstring; negative: boolean; exponent: integer);
procedure append(var n: digitstring; digit: byte);
{ Leaves the exponent alone. If n is full, its last digit is lost. }
procedure prepend(var n: digitstring; digit: byte);
{ Moves the digits one place to the left, and brings in a zero. Leaves the exponent alone. }
procedure dropfirst(var n: digitstring);
function iszerofrom(var n: digitstring; first: byte): boolean;

{ The rest are for binary only. }

procedure appendlongword(var n: digitstring; digits: longword);
function longwordat(var n: digitstring; first: byte): longword;
{ Doubles the digits. The first bit is lost. }
procedure timestwo(var n: digitstring);
{ Multiplies the digits by ten, adds carry at the end, and gives what overflows. }
function timesten(var n: digitstring; carry: byte): byte;
{ Sets the first bit, or gives a zero its exponent. }
procedure normalisebinary(var n: digitstring);

implementation

procedure start(var n: digitstring; negative: boolean; exponent: integer);
begin
  n.negative := negative;
  n.exponent := exponent;
  n.size := 0
end;

procedure append(var n: digitstring; digit: byte);
begin
  if n.size < capacity then
  begin
    inc(n.size);
    n.digit[n.size] := digit
  end
end;

procedure prepend(var n: digitstring; digit: byte);
var
  place: byte;
begin
  append(n, 0);
  for place := n.size downto 2 do n.digit[place] := n.digit[place - 1];
  n.digit[1] := digit
end;

procedure dropfirst(var n: digitstring);
var
  place: byte;
begin
  for place := 2 to n.size do n.digit[place - 1] := n.digit[place];
  n.digit[n.size] := 0
end;

function iszerofrom(var n: digitstring; first: byte): boolean;
begin
  while (first <= n.size) and (n.digit[first] = 0) do inc(first);
  iszerofrom := first > n.size
end;

procedure appendlongword(var n: digitstring; digits: longword);
var
  count: byte;
begin
  for count := 4 downto 1 do
  begin
    append(n, byte(digits shr 24));
    digits := digits shl 8
  end
end;

function longwordat(var n: digitstring; first: byte): longword;
var
  digits: longword;
  count: byte;
begin
  digits := 0;
  for count := 4 downto 1 do
  begin
    digits := digits shl 8 or n.digit[first];
    inc(first)
  end;
  longwordat := digits
end;

procedure timestwo(var n: digitstring);
var
  place, carry: byte;
  partial: integer;
begin
  carry := 0;
  for place := n.size downto 1 do
  begin
    partial := n.digit[place] shl 1 or carry;
    n.digit[place] := lo(partial);
    carry := hi(partial)
  end
end;

function timesten(var n: digitstring; carry: byte): byte;
var
  place: byte;
  partial: integer;
begin
  for place := n.size downto 1 do
  begin
    partial := n.digit[place] * 10 + carry;
    n.digit[place] := lo(partial);
    carry := hi(partial)
  end;
  timesten := carry
end;

procedure normalisebinary(var n: digitstring);
begin
  if iszerofrom(n, 1) then
    n.exponent := zeroexponent
  else
  begin
    while n.digit[1] = 0 do
    begin
      dropfirst(n);
      dec(n.exponent, 8)
    end;
    while n.digit[1] < $80 do
    begin
      timestwo(n);
      dec(n.exponent)
    end
  end
end;

end.
