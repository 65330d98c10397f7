{ Cromemco's routines for bytes, strings, the heap, the command line and other programs. }
unit cromemco;

interface

uses platform, heap, shadow, files, texts, strings, naming;

type
  placeholder = ^pointer;
  argumentpointer = ^stringpointer;

{ A count that is not positive moves nothing. }
procedure moveleft(source, into: charpointer; count: longint);
procedure moveright(source, into: charpointer; count: longint);
procedure fillchar(into: charpointer; count: longint; c: byte);
{ How far from the start the scan stops. A negative limit scans downwards. }
function scaneq(limit: integer; c: char; start: charpointer): integer;
function scanne(limit: integer; c: char; start: charpointer): integer;

{ Does nothing if the position is outside the string. Unless checked, it cuts the result short. }
procedure insert(part, s: stringpointer; capacity: byte; start: integer; checked: boolean);

{ Fails when the heap is full, even with checks off. }
function take(size: address): pointer;
procedure mark(place: placeholder);
procedure release(place: placeholder);
function memavail: longint;

{ The variables argc and argv. }
function argc: pointer;
function argv: pointer;
{ The same under full checks, which must be told that they have values. }
function trackedargc: pointer;
function trackedargv: pointer;

function call(path: stringpointer; source, sink: filepointer; next: argumentpointer; count: integer): integer;

implementation

const
  counted: boolean = false;
  gathered: boolean = false;
  { The arguments lie on the heap below this, so no release goes lower. }
  floor: address = 0;

var
  number: integer;
  table: array [1..255] of stringpointer;

function extent(count: longint): address;
begin
  if count > 0 then extent := address(count) else extent := 0
end;

procedure moveleft(source, into: charpointer; count: longint);
var left: address;
begin
  for left := extent(count) downto 1 do
  begin
    into^ := source^;
    inc(into);
    inc(source)
  end
end;

procedure moveright(source, into: charpointer; count: longint);
var left: address;
begin
  inc(into, extent(count));
  inc(source, extent(count));
  for left := extent(count) downto 1 do
  begin
    dec(into);
    dec(source);
    into^ := source^
  end
end;

procedure fillchar(into: charpointer; count: longint; c: byte);
var left: address;
begin
  for left := extent(count) downto 1 do
  begin
    into^ := chr(c);
    inc(into)
  end
end;

function scan(limit: integer; c: char; next: charpointer; equal: boolean): integer;
var passed, step: integer;
begin
  if limit < 0 then step := -1 else step := 1;
  passed := 0;
  while (passed <> limit) and ((next^ = c) <> equal) do
  begin
    inc(passed, step);
    inc(next, step)
  end;
  scan := passed
end;

function scaneq(limit: integer; c: char; start: charpointer): integer;
begin
  scaneq := scan(limit, c, start, true)
end;

function scanne(limit: integer; c: char; start: charpointer): integer;
begin
  scanne := scan(limit, c, start, false)
end;

procedure insert(part, s: stringpointer; capacity: byte; start: integer; checked: boolean);
begin
  if (start < 1) or (start > lengthof(s) + 1) then exit;
  if checked and (lengthof(s) + lengthof(part) > capacity) then fail(string_length);
  strings.insert(part, s, capacity, start)
end;

function take(size: address): pointer;
begin
  {$IFNDEF CHECKS}
  if not hasroom(size) then fail(heap);
  {$ENDIF}
  take := extend(size)
end;

procedure mark(place: placeholder);
begin
  place^ := pointer(top)
end;

procedure release(place: placeholder);
begin
  if address(place^) < floor then cutback(floor) else cutback(address(place^))
end;

function memavail: longint;
begin
  memavail := room
end;

function argc: pointer;
begin
  if not counted then number := argumentcount;
  counted := true;
  argc := @number
end;

function argv: pointer;
var at: byte; text: chars;
begin
  argv := @table;
  if gathered then exit;
  gathered := true;
  for at := 1 to 255 do table[at] := nil;
  for at := 1 to argumentcount do
  begin
    argument(@text, at);
    table[at] := take((lengthof(@text) + 2) and $1FE);
    strings.assign(table[at], 255, @text)
  end;
  floor := top
end;

function trackedargc: pointer;
begin
  define(@number, sizeof(number));
  trackedargc := argc
end;

function trackedargv: pointer;
var at: byte;
begin
  trackedargv := argv;
  define(@table, sizeof(table));
  for at := 1 to argumentcount do define(table[at], lengthof(table[at]) + 1)
end;

procedure spellword(s: stringpointer);
var at: byte;
begin
  for at := 1 to lengthof(s) do
    if s^[at] <> #0 then spell(s^[at]);
  spell(#0)
end;

function handleof(f: filepointer): byte;
begin
  if iskeyboard(f) or isscreen(f) then handleof := consolefile
  else if modeof(f) = closed then fail(undefined_file)
  else handleof := handles[f^.entry]
end;

function call(path: stringpointer; source, sink: filepointer; next: argumentpointer; count: integer): integer;
begin
  spellword(path);
  while count > 0 do
  begin
    if next^ = nil then fail(nil_pointer);
    spellword(next^);
    inc(next);
    dec(count)
  end;
  call := callprogram(handleof(source), handleof(sink))
end;

end.
