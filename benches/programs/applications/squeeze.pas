{ Bytes and bits: compresses a text by Lempel-Ziv-Welch into 10-bit codes, and expands it again. }
(* only: ir *)
program squeeze;

const
  size = 1500;
  codes = 1024;
  slots = 1409;
  codewidth = 10;

var
  original, restored: array [0..size - 1] of char;
  packet: array [0..size - 1] of byte;
  prefix: array [0..codes - 1] of integer;
  suffix: array [0..codes - 1] of char;
  slot: array [0..slots - 1] of integer;
  defined, bitcount, bitsread, filled, i, differences: integer;

procedure compose;
const
  syllables: array [0..31] of char = 'ka to mi ra sen lo the an is or ';
var
  i, at, seed: integer;
begin
  seed := 1;
  at := 0;
  for i := 0 to size - 1 do
  begin
    original[i] := syllables[at];
    if syllables[at] = ' ' then
    begin
      seed := (seed * 5 + 3) mod 4096;
      at := seed div 128
    end
    else at := at + 1
  end
end;

procedure putcode(code: integer);
var
  bit: integer;
begin
  for bit := 1 to codewidth do
  begin
    if bitcount mod 8 = 0 then packet[bitcount div 8] := 0;
    if odd(code) then packet[bitcount div 8] := packet[bitcount div 8] or (1 shl (bitcount mod 8));
    code := code div 2;
    bitcount := bitcount + 1
  end
end;

function getcode: integer;
var
  pair: word;
begin
  pair := word(packet[bitsread div 8 + 1]) shl 8 + packet[bitsread div 8];
  getcode := (pair shr (bitsread mod 8)) and (codes - 1);
  bitsread := bitsread + codewidth
end;

procedure define(start: integer; last: char);
begin
  prefix[defined] := start;
  suffix[defined] := last;
  defined := defined + 1
end;

procedure compress;
var
  i, current, probe: integer;
  c: char;
begin
  for i := 0 to slots - 1 do slot[i] := 0;
  defined := 256;
  bitcount := 0;
  current := ord(original[0]);
  for i := 1 to size - 1 do
  begin
    c := original[i];
    probe := (current * 19 + ord(c)) mod slots;
    while (slot[probe] <> 0) and ((prefix[slot[probe]] <> current) or (suffix[slot[probe]] <> c)) do
      if probe = 0 then probe := slots - 1 else probe := probe - 1;
    if slot[probe] <> 0 then current := slot[probe]
    else
    begin
      putcode(current);
      if defined < codes then
      begin
        slot[probe] := defined;
        define(current, c)
      end;
      current := ord(c)
    end
  end;
  putcode(current)
end;

procedure spell(code: integer);
begin
  if code < 256 then restored[filled] := chr(code)
  else
  begin
    spell(prefix[code]);
    restored[filled] := suffix[code]
  end;
  filled := filled + 1
end;

function initial(code: integer): char;
begin
  while code >= 256 do code := prefix[code];
  initial := chr(code)
end;

procedure expand;
var
  previous, code: integer;
begin
  defined := 256;
  bitsread := 0;
  filled := 0;
  previous := getcode;
  spell(previous);
  while bitsread < bitcount do
  begin
    code := getcode;
    if code = defined then define(previous, initial(previous))
    else if defined < codes then define(previous, initial(code));
    spell(code);
    previous := code
  end
end;

begin
  compose;
  compress;
  expand;
  differences := 0;
  for i := 0 to size - 1 do
    if original[i] <> restored[i] then differences := differences + 1;
  writeln(bitcount div 8);
  writeln(filled);
  writeln(differences)
end.
