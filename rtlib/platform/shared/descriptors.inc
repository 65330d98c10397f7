{ Files for a system that moves blocks of bytes through numbered descriptors. The platform declares
  buffersize, and after this file writes the routines that are declared forward here, systemremove
  and spellscratch. }

{$I disk.inc}

const
  nodescriptor = -1;

type
  stream = record
    descriptor: smallint;
    { The position of the buffer in the file. }
    start: longword;
    { The position in the buffer, and while reading, how much it holds. }
    index, filled: 0..buffersize;
    writing, faulty: boolean;
    {$IFDEF CR_LF}
    istext: boolean;
    {$ENDIF}
    buffer: array [0..buffersize - 1] of byte
  end;

var
  streams: array [slot] of stream;

{ These three give a negative number if they fail. A file that exists is opened for writing too, if
  that is allowed. }
function opendescriptor(var name: filename; create: boolean): smallint; forward;
function readdescriptor(descriptor: smallint; into: pointer; count: word): smallint; forward;
function writedescriptor(descriptor: smallint; from: pointer; count: word): smallint; forward;
function closedescriptor(descriptor: smallint): boolean; forward;
{$IFDEF HAS_SEEKING}
function seekdescriptor(descriptor: smallint; position: longword): boolean; forward;
{ Also gives that position. }
function seekend(descriptor: smallint): longword; forward;
{$ENDIF}

{ Empties the buffer, and leaves the system's position in the file where the program's is. }
procedure settle(var s: stream);
var sent: word; count: smallint;
begin
  sent := 0;
  while s.writing and (sent < s.index) and not s.faulty do
  begin
    count := writedescriptor(s.descriptor, @s.buffer[sent], s.index - sent);
    if count > 0 then inc(sent, count) else s.faulty := true
  end;
  inc(s.start, s.index);
  if s.index < s.filled then
    {$IFDEF HAS_SEEKING} if not seekdescriptor(s.descriptor, s.start) then {$ENDIF}
      s.faulty := true;
  s.index := 0;
  s.filled := 0;
  s.writing := false
end;

{ Lets another descriptor, or another program, see all that has been written. }
procedure flushall;
var handle: byte;
begin
  for handle := 1 to slots do
    if (tenures[handle] <> vacant) and streams[handle].writing then settle(streams[handle])
end;

function systemopen(handle: slot; var name: filename; why: occasion): boolean;
begin
  flushall;
  with streams[handle] do
  begin
    descriptor := opendescriptor(name, why = creating);
    start := 0;
    index := 0;
    filled := 0;
    writing := false;
    faulty := descriptor < 0;
    {$IFDEF CR_LF}
    istext := opening = textfile;
    {$ENDIF}
    systemopen := not faulty
  end
end;

function systemclose(handle: slot): boolean;
begin
  with streams[handle] do
  begin
    if writing then settle(streams[handle]);
    systemclose := (descriptor < 0) or closedescriptor(descriptor) and not faulty;
    descriptor := nodescriptor
  end
end;

function systemended(handle: slot): boolean;
var count: smallint;
begin
  with streams[handle] do
  begin
    if index >= filled then
    begin
      settle(streams[handle]);
      count := readdescriptor(descriptor, @buffer, buffersize);
      if count < 0 then faulty := true else filled := count
    end;
    systemended := filled = 0
  end
end;

function systemget(handle: slot): byte;
begin
  with streams[handle] do
  begin
    systemget := buffer[index];
    inc(index)
  end
end;

procedure append(var s: stream; data: byte);
begin
  if not s.writing or (s.index = buffersize) then settle(s);
  s.writing := true;
  s.buffer[s.index] := data;
  inc(s.index)
end;

function systemput(handle: slot; data: byte): boolean;
begin
  {$IFDEF CR_LF}
  if (data = 10) and streams[handle].istext then append(streams[handle], 13);
  {$ENDIF}
  append(streams[handle], data);
  systemput := not streams[handle].faulty
end;

function fileposition(handle: byte): longword;
begin
  if isondisk(handle) then fileposition := streams[handle].start + streams[handle].index
  else fileposition := 0
end;

{$IFDEF HAS_SEEKING}
function seekfile(handle: byte; position: longword): boolean;
begin
  seekfile := false;
  if isondisk(handle) then
    with streams[handle] do
    begin
      settle(streams[handle]);
      if position <= seekend(descriptor) then start := position;
      if not seekdescriptor(descriptor, start) then faulty := true;
      seekfile := (start = position) and not faulty
    end
end;
{$ENDIF}
