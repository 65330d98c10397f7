{ Files, through FLEX's File Management System.

  FLEX keeps a file's length only in sectors, so the exact one lasts only while the file is open.
  A file is read or written in order until the program seeks; then it is opened again for update.
  The files that are made here are sequential, so that they can grow. }

const
  sectorbytes = 252;
  { The functions of FMS. }
  nextbyte = 0;
  opentoread = 1;
  opentowrite = 2;
  opentoupdate = 3;
  closing = 4;
  deleting = 12;
  nextsector = 15;
  getrandom = 17;
  putrandom = 18;
  opentoappend = 19;
  findrecord = 21;

  endoffile = 8;

  { A program that never sets this pays nothing for random access. }
  wandering: boolean = false;

type
  fullname = array [0..10] of char;
  channel = record
    state: (shut, reading, writing, updating);
    istext, faulty: boolean;
    { The next byte of a text has been fetched. }
    held: boolean;
    { The length of a text is not known. }
    position, length: longword;
    data: byte;
    { The file control block. }
    operation, error, activity, drive: byte;
    title: fullname;
    before: array [15..20] of byte;
    sectors: word;
    israndom: byte;
    between: array [24..31] of byte;
    currentrecord: word;
    index, randomindex: byte;
    after: array [36..58] of byte;
    unpacked: byte;
    rest: array [60..319] of byte
  end;

var
  channels: array [slot] of channel;

procedure fms(var data: byte); external name '__fms';

function does(var c: channel; operation: byte): boolean;
begin
  c.operation := operation;
  fms(c.data);
  does := c.error = 0
end;

{ Takes NAME or NAME.EXT, with the number of a drive and a full stop before or after it. }
function parse(var c: channel; var name: filename): boolean;
const default: fullname = #0#0#0#0#0#0#0#0'TXT';
var at, place, last: byte; letter: char;
begin
  parse := false;
  c.title := default;
  c.drive := workdrive;
  at := 0;
  last := 0;
  repeat
    letter := capital(name[at]);
    if letter in ['0'..'3'] then
    begin
      c.drive := ord(letter) - ord('0');
      inc(at)
    end
    else if (letter in ['A'..'Z']) and (last < 11) then
    begin
      place := last;
      if last = 0 then last := 8 else last := 11;
      while place < last do
      begin
        letter := capital(name[at]);
        if (letter in ['A'..'Z', '0'..'9']) or (letter = '-') or (letter = '_') then inc(at)
        else letter := #0;
        c.title[place] := letter;
        inc(place)
      end
    end
    else exit;
    inc(at)
  until name[at - 1] <> '.';
  parse := (name[at - 1] = #0) and (last <> 0)
end;

function systemremove(handle: slot; var name: filename): boolean;
begin
  systemremove := parse(channels[handle], name) and does(channels[handle], deleting)
end;

function opens(var c: channel; var name: filename; operation: byte): boolean;
begin
  c.state := shut;
  opens := parse(c, name) and does(c, operation);
  if not c.istext then c.unpacked := $FF
end;

function systemopen(handle: slot; var name: filename; why: occasion): boolean;
var ignored: boolean;
begin
  systemopen := false;
  if opening = randomfile then wandering := true;
  with channels[handle] do
  begin
    istext := opening = textfile;
    faulty := false;
    held := false;
    position := 0;
    if why = creating then
    begin
      ignored := systemremove(handle, name);
      if not opens(channels[handle], name, opentowrite) then exit;
      length := 0;
      state := writing
    end
    else
    begin
      if not opens(channels[handle], name, opentoread) then exit;
      { A random file starts with two sectors that map the others. }
      if why = finding then length := longword(sectors - 2 * ord(israndom <> 0)) * sectorbytes;
      state := reading
    end
  end;
  systemopen := true
end;

function systemclose(handle: slot): boolean;
begin
  with channels[handle] do
  begin
    { FLEX would not keep a file with nothing in it. }
    data := 0;
    if (state = writing) and (length = 0) and not does(channels[handle], nextbyte) then
      faulty := true;
    systemclose := (state = shut) or does(channels[handle], closing) and not faulty;
    state := shut
  end
end;

function reopens(handle: slot; operation: byte): boolean;
begin
  reopens := systemclose(handle) and opens(channels[handle], filenames[handle], operation)
end;

function startsupdate(handle: slot): boolean;
begin
  if reopens(handle, opentoupdate) then channels[handle].state := updating;
  startsupdate := channels[handle].state = updating
end;

{ Gets or puts the byte at the position of a file that is open for update. }
function reaches(handle: slot; transfer: byte): boolean;
var wanted: word; kept: byte;
begin
  reaches := false;
  with channels[handle] do
  begin
    kept := data;
    wanted := position div sectorbytes + 1;
    if (israndom = 0) and (wanted < currentrecord) and not startsupdate(handle) then exit;
    while currentrecord <> wanted do
      if israndom <> 0 then
      begin
        currentrecord := wanted;
        if not does(channels[handle], findrecord) then exit
      end
      else if not does(channels[handle], nextsector) then exit;
    randomindex := position mod sectorbytes + 4;
    data := kept;
    reaches := does(channels[handle], transfer)
  end
end;

function systemended(handle: slot): boolean;
begin
  with channels[handle] do
    if not istext then systemended := (state = shut) or (position = length)
    else
    begin
      if not held and (state = reading) then
      begin
        held := does(channels[handle], nextbyte);
        if not held and (error <> endoffile) then faulty := true
      end;
      systemended := not held
    end
end;

function systemget(handle: slot): byte;
begin
  with channels[handle] do
  begin
    if held then held := false
    else if wandering and (state = updating) then
    begin
      if not reaches(handle, getrandom) then faulty := true
    end
    else if not does(channels[handle], nextbyte) then faulty := true;
    inc(position);
    systemget := data
  end
end;

{ FLEX adds to a file only by whole sectors, and damages one of its own random files if it does. }
procedure preparetoput(handle: slot);
begin
  with channels[handle] do
    if (position = length) and (length <> 0) and (length mod sectorbytes = 0) and (israndom = 0) then
    begin
      if reopens(handle, opentoappend) then state := writing
    end
    else if (state = reading) and not startsupdate(handle) then faulty := true
end;

function systemput(handle: slot; data: byte): boolean;
var c: ^channel;
begin
  c := @channels[handle];
  if wandering and (c^.state <> writing) and not c^.istext then preparetoput(handle);
  { In a text FLEX takes a tab for the start of a run of blanks. }
  if c^.istext then
    if data = 10 then data := 13 else if data = 9 then data := ord(' ');
  c^.data := data;
  if wandering and (c^.state = updating) then systemput := reaches(handle, putrandom)
  else systemput := (c^.state = writing) and does(c^, nextbyte);
  if c^.position = c^.length then inc(c^.length);
  inc(c^.position)
end;

function fileposition(handle: byte): longword;
begin
  if isondisk(handle) then fileposition := channels[handle].position else fileposition := 0
end;

function seekfile(handle: byte; position: longword): boolean;
var c: ^channel;
begin
  wandering := true;
  seekfile := false;
  if not isondisk(handle) then exit;
  c := @channels[handle];
  if position <> c^.position then
    if c^.istext or (position > c^.length) or (c^.state <> updating) and not startsupdate(handle)
    then exit;
  c^.position := position;
  seekfile := true
end;
