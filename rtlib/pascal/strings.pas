{ Strings whose length varies. A string's first byte is its length, and none is given more
  characters than the capacity that comes with it. }
unit strings;

interface

uses files, texts;

type
  chars = array [byte] of char;
  stringpointer = ^chars;

function lengthof(s: stringpointer): byte;

{ The result may be in the place of the source. One cuts a string short, and the other fails. }
procedure assign(into: stringpointer; capacity: byte; source: stringpointer);
procedure confine(into: stringpointer; capacity: byte; source: stringpointer);
procedure append(into: stringpointer; capacity: byte; more: stringpointer);
procedure join(into: stringpointer; capacity: byte; left, right: stringpointer);

procedure fromchar(into: stringpointer; c: char);
procedure fromchars(into, source: stringpointer; count: byte);
{ Fails unless the string has one character. }
function onlychar(s: stringpointer): char;

{ Negative, zero or positive as left comes before, is the same as or comes after right. }
function order(left, right: stringpointer): shortint;
{ Where the pattern first starts in the whole, or 0. }
function position(pattern, whole: stringpointer): byte;

{ These use as much of the stretch as the string has, and none if it starts outside. }
procedure copy(into, source: stringpointer; start, count: integer);
procedure delete(s: stringpointer; capacity: byte; start, count: integer);
{ A position outside the string means its nearer end. }
procedure insert(part, s: stringpointer; capacity: byte; start: integer);

function upcase(c: char): char;

procedure write(f: filepointer; s: stringpointer; width: integer);
{ Stops before the end of the line, or when the string is full. }
procedure read(f: filepointer; s: stringpointer; capacity: byte);

implementation

function lengthof(s: stringpointer): byte;
begin
  lengthof := ord(s^[0])
end;

function lesser(a, b: byte): byte;
begin
  if a < b then lesser := a else lesser := b
end;

procedure assign(into: stringpointer; capacity: byte; source: stringpointer);
var count, at: byte;
begin
  count := lesser(lengthof(source), capacity);
  for at := count downto 1 do into^[at] := source^[at];
  into^[0] := chr(count)
end;

procedure confine(into: stringpointer; capacity: byte; source: stringpointer);
begin
  if lengthof(source) > capacity then fail(string_length);
  assign(into, capacity, source)
end;

procedure append(into: stringpointer; capacity: byte; more: stringpointer);
var last, at: byte;
begin
  last := lesser(lengthof(into), capacity);
  for at := 1 to lesser(lengthof(more), capacity - last) do
  begin
    inc(last);
    into^[last] := more^[at]
  end;
  into^[0] := chr(last)
end;

procedure join(into: stringpointer; capacity: byte; left, right: stringpointer);
begin
  assign(into, capacity, left);
  append(into, capacity, right)
end;

procedure fromchar(into: stringpointer; c: char);
begin
  into^[0] := #1;
  into^[1] := c
end;

procedure fromchars(into, source: stringpointer; count: byte);
var at: byte;
begin
  into^[0] := chr(count);
  for at := count downto 1 do into^[at] := source^[at - 1]
end;

function onlychar(s: stringpointer): char;
begin
  if lengthof(s) <> 1 then fail(range);
  onlychar := s^[1]
end;

function order(left, right: stringpointer): shortint;
var at, deciding: byte;
begin
  deciding := 0;
  for at := 1 to lesser(lengthof(left), lengthof(right)) do
    if left^[at] <> right^[at] then
    begin
      deciding := at;
      break
    end;
  if left^[deciding] < right^[deciding] then order := -1
  else order := ord(left^[deciding] <> right^[deciding])
end;

function position(pattern, whole: stringpointer): byte;
var skipped, at: byte;
begin
  position := 0;
  if (lengthof(pattern) = 0) or (lengthof(pattern) > lengthof(whole)) then exit;
  for skipped := 0 to byte(lengthof(whole) - lengthof(pattern)) do
  begin
    at := lengthof(pattern);
    while (at <> 0) and (pattern^[at] = whole^[byte(skipped + at)]) do dec(at);
    if at = 0 then
    begin
      position := skipped + 1;
      exit
    end
  end
end;

{ How many characters of a stretch the string has. }
function within(s: stringpointer; start, count: integer): byte;
var rest: byte;
begin
  within := 0;
  if (start < 1) or (start > lengthof(s)) or (count < 1) then exit;
  rest := lengthof(s) - start + 1;
  if count > rest then within := rest else within := count
end;

procedure copy(into, source: stringpointer; start, count: integer);
var at: byte;
begin
  into^[0] := chr(within(source, start, count));
  for at := lengthof(into) downto 1 do into^[at] := source^[byte(start + at - 1)]
end;

procedure delete(s: stringpointer; capacity: byte; start, count: integer);
var gone, at: byte;
begin
  s^[0] := chr(lesser(lengthof(s), capacity));
  gone := within(s, start, count);
  if gone = 0 then exit;
  s^[0] := chr(lengthof(s) - gone);
  for at := byte(start) to lengthof(s) do s^[at] := s^[byte(at + gone)]
end;

procedure insert(part, s: stringpointer; capacity: byte; start: integer);
var old, before, added, moved, at: byte;
begin
  old := lesser(lengthof(s), capacity);
  if start < 1 then before := 0 else if start > old then before := old else before := start - 1;
  added := lesser(lengthof(part), capacity - before);
  moved := lesser(old - before, capacity - before - added);
  { Working backwards keeps this right when a string is put into itself. }
  for at := moved downto 1 do s^[byte(before + added + at)] := s^[byte(before + at)];
  for at := added downto 1 do s^[byte(before + at)] := part^[at];
  s^[0] := chr(before + added + moved)
end;

function upcase(c: char): char;
begin
  if c in ['a'..'z'] then upcase := chr(ord(c) - ord('a') + ord('A')) else upcase := c
end;

procedure write(f: filepointer; s: stringpointer; width: integer);
var at: byte;
begin
  justify(f, lengthof(s), width);
  for at := 1 to lengthof(s) do putchar(f, s^[at])
end;

procedure read(f: filepointer; s: stringpointer; capacity: byte);
var count: byte;
begin
  count := 0;
  while (count < capacity) and not atlineend(f) do
  begin
    inc(count);
    s^[count] := readchar(f)
  end;
  s^[0] := chr(count)
end;

end.
