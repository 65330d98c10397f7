{ The body of the units that read and write integers in decimal. It divides by nothing.
  A unit first declares the types signed and unsigned, and powers: those of ten, up to topmost. }

{ The power of ten of the first digit. }
function leading(n: unsigned): shortint;
var place: shortint;
begin
  place := topmost;
  while (place > 0) and (n < powers[place]) do dec(place);
  leading := place
end;

procedure putunsigned(f: pointer; n: unsigned);
var place: shortint; digit: char; power: unsigned;
begin
  place := leading(n);
  repeat
    digit := '0';
    power := powers[place];
    while n >= power do
    begin
      n := n - power;
      inc(digit)
    end;
    putchar(f, digit);
    dec(place)
  until place < 0
end;

procedure putsigned(f: pointer; n: signed);
begin
  if n < 0 then
  begin
    putchar(f, '-');
    n := -n
  end;
  putunsigned(f, unsigned(n))
end;

procedure writeunsigned(f: pointer; n: unsigned; width: integer);
begin
  justify(f, leading(n) + 1, width);
  putunsigned(f, n)
end;

procedure writesigned(f: pointer; n: signed; width: integer);
var magnitude: unsigned; length: byte;
begin
  magnitude := unsigned(n);
  length := 1;
  if n < 0 then
  begin
    magnitude := unsigned(-n);
    length := 2
  end;
  justify(f, length + leading(magnitude), width);
  putsigned(f, n)
end;

function readdigits(f: pointer): unsigned;
var n: unsigned; digit: byte;
begin
  n := 0;
  repeat
    digit := ord(readchar(f)) - ord('0');
    if n > largest div 10 then fail(overflow);
    n := n * 10 + digit;
    if n < digit then fail(overflow)
  until not atdigit(f);
  readdigits := n
end;

function readunsigned(f: pointer): unsigned;
var negative: boolean; n: unsigned;
begin
  negative := startnumber(f);
  n := readdigits(f);
  if negative and (n <> 0) then fail(range);
  readunsigned := n
end;

function readsigned(f: pointer): signed;
var negative: boolean; n: unsigned;
begin
  negative := startnumber(f);
  n := readdigits(f);
  if n > largest div 2 + unsigned(ord(negative)) then fail(overflow);
  if negative then readsigned := -signed(n) else readsigned := signed(n)
end;
