{ Arrays that are split into planes of bytes, operations that become tables, counters that end by
  wrapping, and pairs of bounds that become one test. }
(* except: apart O0 *)
program planesandtables;

type
  link = ^integer;
  entry = record
    tag: char;
    weight: integer
  end;
  bytes = array [byte] of byte;

const
  primes: array [1..6] of longint = (2, 257, 65537, 16777259, -7, -70001);

var
  { Three times its first index wraps round the address space. }
  distant: array [21840..21860] of entry;
  full: array [-128..127] of integer;
  small: array [0..199] of integer;
  links: array [1..5] of link;
  grid: array [0..9, 0..12] of integer;
  one, other: bytes;
  held: entry;
  i, j, round: integer;
  sum: longint;

procedure shift(var into, from: bytes; first, last: byte);
var
  at: byte;
begin
  for at := first to last do into[at] := from[at] div 2 + 1;
  for at := last downto first do from[at] := into[at] + at div 4
end;

begin
  for i := 21840 to 21860 do
  begin
    distant[i].tag := chr(i mod 26 + ord('a'));
    distant[i].weight := 21850 - i + (i mod 7) * 1000
  end;
  for i := 21840 to 21859 do
  begin
    held := distant[i];
    distant[i] := distant[i + 1];
    distant[i + 1] := held
  end;
  for i := 21840 to 21860 do write(distant[i].tag, distant[i].weight, ' ');
  writeln;

  for i := -128 to 127 do full[i] := i * 250;
  for i := 0 to 199 do small[i] := 255 - i;
  for i := 1 to 5 do
  begin
    new(links[i]);
    links[i]^ := full[i * 50 - 178] + small[i * 40 - 1]
  end;
  for i := 1 to 6 do primes[i] := primes[i] + primes[7 - i];
  for i := 1 to 5 do write(links[6 - i]^, ' ', primes[i], ' ');
  writeln(full[127]);

  sum := 0;
  for round := 1 to 20 do
    for i := 3 to 40 do
      sum := sum + (i div 7) * round + i mod 11 + i * 341 + (word(3) shl (i mod 15)) + (200 shr (i mod 9));
  writeln(sum);

  for i := 0 to 9 do
    for j := 0 to 12 do grid[i, j] := i * 300 - j;
  sum := 0;
  for i := -20 to 20 do
    for j := -20 to 20 do
      if (i >= 0) and (i <= 9) and (full[j] div 250 < 13) and (j > -1) then sum := sum + grid[i, j]
      else if (j < 0) or (j >= small[199] - 50) then sum := sum + 1;
  writeln(sum);

  for i := 0 to 255 do
  begin
    one[i] := i;
    other[i] := 0
  end;
  for round := 0 to 2 do
  begin
    shift(other, one, 1 + round, 255 - round);
    shift(one, other, 200, 253 + round)
  end;
  sum := 0;
  for i := 0 to 255 do sum := sum + one[i] * longint(i) + other[i];
  writeln(sum)
end.
