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

{ The nearest integer to a position or a count. }
function nearestsigned(n: longint): integer;
function nearestunsigned(n: longword): integer;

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

{ The characters after the first so many, as if they followed a length. }
function beyond(s: stringpointer; skipped: byte): stringpointer;
begin
  beyond := @s^[skipped]
end;

{ Copies the first count characters, lowest first. }
procedure transfer(into, source: stringpointer; count: byte);
var at: byte;
begin
  for at := 1 to count do into^[at] := source^[at]
end;

procedure transferbackwards(into, source: stringpointer; count: byte);
var at: byte;
begin
  for at := count downto 1 do into^[at] := source^[at]
end;

procedure assign(into: stringpointer; capacity: byte; source: stringpointer);
var count: byte;
begin
  count := lesser(lengthof(source), capacity);
  into^[0] := chr(count);
  transfer(into, source, count)
end;

procedure confine(into: stringpointer; capacity: byte; source: stringpointer);
begin
  if lengthof(source) > capacity then fail(string_length);
  assign(into, capacity, source)
end;

procedure append(into: stringpointer; capacity: byte; more: stringpointer);
var old, added: byte;
begin
  old := lesser(lengthof(into), capacity);
  added := lesser(lengthof(more), capacity - old);
  into^[0] := chr(old + added);
  transfer(beyond(into, old), more, added)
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
var at: byte; one, other: char;
begin
  for at := 1 to lesser(lengthof(left), lengthof(right)) do
  begin
    one := left^[at];
    other := right^[at];
    if one <> other then
    begin
      if one < other then order := -1 else order := 1;
      exit
    end
  end;
  if lengthof(left) < lengthof(right) then order := -1
  else if lengthof(left) = lengthof(right) then order := 0
  else order := 1
end;

function position(pattern, whole: stringpointer): byte;
var start, at: byte; first: char; rest: stringpointer;
begin
  position := 0;
  if (lengthof(pattern) = 0) or (lengthof(pattern) > lengthof(whole)) then exit;
  first := pattern^[1];
  for start := 1 to byte(lengthof(whole) - lengthof(pattern) + 1) do
    if whole^[start] = first then
    begin
      rest := beyond(whole, start - 1);
      at := lengthof(pattern);
      while (at <> 1) and (pattern^[at] = rest^[at]) do dec(at);
      if at = 1 then
      begin
        position := start;
        exit
      end
    end
end;

function nearestsigned(n: longint): integer;
begin
  if n < -maxint then nearestsigned := -maxint
  else if n > maxint then nearestsigned := maxint
  else nearestsigned := n
end;

function nearestunsigned(n: longword): integer;
begin
  if n > maxint then nearestunsigned := maxint else nearestunsigned := n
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
var taken: byte;
begin
  taken := within(source, start, count);
  into^[0] := chr(taken);
  if taken <> 0 then transfer(into, beyond(source, start - 1), taken)
end;

procedure delete(s: stringpointer; capacity: byte; start, count: integer);
var gone, before: byte;
begin
  s^[0] := chr(lesser(lengthof(s), capacity));
  gone := within(s, start, count);
  if gone = 0 then exit;
  before := start - 1;
  s^[0] := chr(lengthof(s) - gone);
  transfer(beyond(s, before), beyond(s, before + gone), lengthof(s) - before)
end;

procedure insert(part, s: stringpointer; capacity: byte; start: integer);
var old, before, added, moved: byte; rest: stringpointer;
begin
  old := lesser(lengthof(s), capacity);
  if start < 1 then before := 0 else if start > old then before := old else before := start - 1;
  added := lesser(lengthof(part), capacity - before);
  moved := lesser(old - before, capacity - before - added);
  rest := beyond(s, before);
  { Working backwards keeps this right when a string is put into itself. }
  transferbackwards(beyond(rest, added), rest, moved);
  transferbackwards(rest, part, added);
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
