{ Text files, character by character.

  Each routine first asks whether its file is the console, so that the file code is dead in a
  program that passes nothing else. Reading is lazy: a character is fetched only when something
  looks at it. LF, CR LF and CR all end a line, and so does the end of an unfinished one. }
unit texts;

interface

uses platform, files, console;

function iskeyboard(f: filepointer): boolean;
function isscreen(f: filepointer): boolean;

procedure reset(f: filepointer);
procedure rewrite(f: filepointer);

{ A line feed ends the line. }
procedure putchar(f: filepointer; c: char);
procedure put(f: filepointer);
{ The text ends at a zero byte. }
procedure puttext(f: filepointer; text: charpointer);
procedure putstring(f: filepointer; text: charpointer; length: address);
{ Writes count blanks, if that is positive. }
procedure pad(f: filepointer; count: integer);
{ Writes the blanks that go before so many characters in a field. }
procedure justify(f: filepointer; length, width: integer);
{ Writes the blanks that a field has beyond maxint characters, and gives the width that is left. }
function narrowed(f: filepointer; width: longint): integer;
procedure page(f: filepointer);

{ Brings the buffer variable up to date. }
procedure touch(f: filepointer);
function atend(f: filepointer): boolean;
{ Whether no byte is left to fetch, although the end of an unfinished line may be. }
function sourceended(f: filepointer): boolean;
function atlineend(f: filepointer): boolean;
{ The next character, which is a blank at the end of a line. }
function peek(f: filepointer): char;
procedure skip(f: filepointer);
function readchar(f: filepointer): char;
procedure skipline(f: filepointer);

function atdigit(f: filepointer): boolean;
{ Skips blanks, line ends and a sign, and says if it was a minus. A digit must follow. }
function startnumber(f: filepointer): boolean;

implementation

const
  { What is read at the end of a file, if that is tolerated. }
  endmark = controlz;

function iskeyboard(f: filepointer): boolean;
begin
  iskeyboard := (f = @input) and not inputdiverted
end;

function isscreen(f: filepointer): boolean;
begin
  isscreen := (f = @output) and not outputdiverted
end;

procedure open(f: filepointer; mode: filemode);
begin
  if iskeyboard(f) or isscreen(f) then fail(cannot_open);
  opening := textfile;
  start(f, mode);
  opening := binaryfile;
  f^.look := unread;
  f^.previous := linefeed
end;

procedure reset(f: filepointer);
begin
  if not iskeyboard(f) then open(f, reading)
end;

procedure rewrite(f: filepointer);
begin
  if not isscreen(f) then open(f, writing)
end;

procedure putchar(f: filepointer; c: char);
begin
  if f = @output then show(c)
  else if canwrite(f) then
  begin
    f^.previous := c;
    putbyte(f, ord(c))
  end
end;

procedure put(f: filepointer);
begin
  putchar(f, f^.buffer)
end;

procedure puttext(f: filepointer; text: charpointer);
begin
  repeat
    putchar(f, text^);
    inc(text)
  until text^ = #0
end;

procedure putstring(f: filepointer; text: charpointer; length: address);
begin
  while length <> 0 do
  begin
    putchar(f, text^);
    inc(text);
    dec(length)
  end
end;

procedure pad(f: filepointer; count: integer);
begin
  justify(f, 0, count)
end;

procedure justify(f: filepointer; length, width: integer);
begin
  while width > length do
  begin
    putchar(f, ' ');
    dec(width)
  end
end;

function narrowed(f: filepointer; width: longint): integer;
begin
  while width > maxint do
  begin
    putchar(f, ' ');
    dec(width)
  end;
  if width < -maxint then narrowed := -maxint else narrowed := width
end;

procedure page(f: filepointer);
var last: char;
begin
  if f = @output then last := lastwritten else last := f^.previous;
  if (last <> linefeed) and (last <> formfeed) then putchar(f, linefeed);
  putchar(f, formfeed)
end;

function sourceended(f: filepointer): boolean;
begin
  if iskeyboard(f) then sourceended := consoleended else sourceended := exhausted(f)
end;

{ Makes a byte that has been fetched the next character. }
procedure present(f: filepointer; c: char);
begin
  f^.previous := c;
  if (c <> linefeed) and (c <> return) then
  begin
    f^.look := component;
    f^.buffer := c
  end
  else
  begin
    f^.look := lineend;
    f^.buffer := ' '
  end
end;

procedure fetch(f: filepointer);
var before, c: char;
begin
  repeat
    before := f^.previous;
    if sourceended(f) then
    begin
      if (before = linefeed) or (before = return) then
      begin
        f^.look := ended;
        f^.buffer := ' ';
        exit
      end;
      c := linefeed
    end
    else if iskeyboard(f) then c := getconsole
    else c := chr(getbyte(f));
    present(f, c)
  until (c <> linefeed) or (before <> return)
end;

function iswriting(f: filepointer): boolean;
begin
  iswriting := (f = @output) or (f <> @input) and (modeof(f) = writing)
end;

procedure lookat(f: filepointer);
begin
  if not iskeyboard(f) and not canread(f) then f^.look := ended
  else if f^.look = unread then fetch(f)
end;

procedure touch(f: filepointer);
begin
  if (f = @input) or (f <> @output) and (modeof(f) = reading) then lookat(f)
end;

function atend(f: filepointer): boolean;
begin
  atend := true;
  if iswriting(f) then exit;
  lookat(f);
  atend := f^.look = ended
end;

function peek(f: filepointer): char;
begin
  {$IFNDEF OPTIMISE_SIZE}
  { The usual cases at the keyboard take no further call. }
  if iskeyboard(f) then
    if f^.look = component then
    begin
      peek := f^.buffer;
      exit
    end
    else if (f^.look = unread) and (f^.previous <> return) and not consoleended then
    begin
      present(f, getconsole);
      peek := f^.buffer;
      exit
    end;
  {$ENDIF}
  lookat(f);
  if f^.look <> ended then peek := f^.buffer
  else if tolerates(pastend) then peek := endmark
  else fail(end_of_file)
end;

function atlineend(f: filepointer): boolean;
begin
  atlineend := (peek(f) = ' ') and (f^.look = lineend) or tolerant and (f^.look = ended)
end;

function readchar(f: filepointer): char;
begin
  readchar := peek(f);
  f^.look := unread
end;

procedure skip(f: filepointer);
var ignored: char;
begin
  ignored := readchar(f)
end;

procedure skipline(f: filepointer);
var done: boolean;
begin
  repeat
    done := atlineend(f);
    f^.look := unread
  until done
end;

function atdigit(f: filepointer): boolean;
begin
  atdigit := peek(f) in ['0'..'9']
end;

function startnumber(f: filepointer): boolean;
var c: char;
begin
  repeat
    c := peek(f);
    if c in [tab, formfeed, ' ', '+', '-'] then f^.look := unread
  until not (c in [tab, formfeed, ' ']);
  if not atdigit(f) and not tolerates(notnumber) then fail(bad_number);
  startnumber := c = '-'
end;

end.
