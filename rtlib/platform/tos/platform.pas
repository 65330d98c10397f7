{ The Atari ST, through GEMDOS. }
unit platform;

interface

const
  maxfiles = 16;

{$I interface.inc}

implementation

const
  namesize = 127;
  buffersize = 512;
  linesize = 128;

{$I console.inc}
{$I lines.inc}
{$I descriptors.inc}
{$I words.inc}

const
  cconrs = $0A;
  fcreate = $3C;
  fopen = $3D;
  fclose = $3E;
  fread = $3F;
  fwrite = $40;
  fdelete = $41;
  fseek = $42;

type
  { What a call has on the stack. }
  request = record
    call: word;
    case byte of
      0: (name: pointer; mode: word);
      1: (descriptor: smallint; count: longint; data: pointer);
      2: (offset: longword; sought: smallint; origin: word)
  end;
  page = record
    addresses: array [0..127] of byte;
    commandlength: byte;
    command: array [0..126] of char
  end;

var
  basepage: ^page; external name '__base_page';

{ Gives an error as a negative number. }
function gemdos(var r: request): longint; external name '__gemdos';

function onname(call: word; name: pointer; mode: word): longint;
var r: request;
begin
  r.call := call;
  r.name := name;
  r.mode := mode;
  onname := gemdos(r)
end;

function ondescriptor(call: word; descriptor: smallint; data: pointer; count: word): longint;
var r: request;
begin
  r.call := call;
  r.descriptor := descriptor;
  r.count := count;
  r.data := data;
  ondescriptor := gemdos(r)
end;

function seek(descriptor: smallint; offset: longword; origin: word): longint;
var r: request;
begin
  r.call := fseek;
  r.offset := offset;
  r.sought := descriptor;
  r.origin := origin;
  seek := gemdos(r)
end;

function readline: byte;
var
  typed: record size, length: byte; text: array [1..linesize + 1] of char end;
  at: byte; ignored: longint;
begin
  typed.size := linesize;
  typed.length := 0;
  ignored := onname(cconrs, @typed, 0);
  putconsole(#10);
  for at := 1 to typed.length do line[at - 1] := typed.text[at];
  line[typed.length] := #10;
  readline := typed.length + 1
end;

function commandchar(place: byte): char;
begin
  commandchar := #0;
  with basepage^ do
    if (place < commandlength) and (place <= 126) and (command[place] >= ' ') then
      commandchar := command[place]
end;

function opendescriptor(var name: filename; create: boolean): smallint;
const readonly = 0; readwrite = 2; ordinary = 0;
var descriptor: longint;
begin
  if create then descriptor := onname(fcreate, @name, ordinary)
  else
  begin
    descriptor := onname(fopen, @name, readwrite);
    if descriptor < 0 then descriptor := onname(fopen, @name, readonly)
  end;
  opendescriptor := smallint(descriptor)
end;

function readdescriptor(descriptor: smallint; into: pointer; count: word): smallint;
begin
  readdescriptor := ondescriptor(fread, descriptor, into, count)
end;

function writedescriptor(descriptor: smallint; from: pointer; count: word): smallint;
begin
  writedescriptor := ondescriptor(fwrite, descriptor, from, count)
end;

function closedescriptor(descriptor: smallint): boolean;
begin
  closedescriptor := ondescriptor(fclose, descriptor, nil, 0) >= 0
end;

function seekdescriptor(descriptor: smallint; position: longword): boolean;
begin
  seekdescriptor := seek(descriptor, position, 0) >= 0
end;

function seekend(descriptor: smallint): longword;
begin
  seekend := seek(descriptor, 0, 2)
end;

function systemremove(handle: slot; var name: filename): boolean;
begin
  systemremove := onname(fdelete, @name, 0) >= 0
end;

procedure spellscratch(handle: slot);
begin
  spell(chr(ord('@') + handle));
  spell('.');
  spell('$');
  spell('$');
  spell('$')
end;

{$I defaults.inc}

end.
