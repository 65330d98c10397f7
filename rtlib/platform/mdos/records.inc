{ Files, through the records of MDOS. A line of text is an ASCII record. Other files are binary
  records, whose ends mean nothing to the program. }

const
  recordsize = 254;
  sectorsize = 128;
  endoffile = 9;

type
  channel = record
    state: (shut, reading, drained, writing);
    istext, faulty: boolean;
    { The place in the record, and while reading, its length. }
    place, filled: byte;
    position: longword;
    block: controlblock;
    { The extra place is for the end of a line. }
    data: array [0..recordsize] of char;
    sector: array [1..sectorsize] of byte
  end;

var
  channels: array [slot] of channel;

procedure reserve(var b: controlblock); external name '__reserve';
procedure release(var b: controlblock); external name '__release';
procedure open(var b: controlblock); external name '__open';
procedure close(var b: controlblock); external name '__close';
procedure getrecord(var b: controlblock); external name '__get_record';
procedure putrecord(var b: controlblock); external name '__put_record';
procedure putsector(var b: controlblock); external name '__put_sector';

function opens(var c: channel; var name: filename; mode: byte): boolean;
var format: byte;
begin
  opens := false;
  if opening = textfile then format := asciirecords else format := binaryrecords;
  if not parse(c.block, name, mode, format) then exit;
  c.block.first := @c.data[0];
  c.block.last := @c.data[recordsize];
  c.block.sectorfirst := @c.sector[1];
  c.block.sectorlast := @c.sector[sectorsize];
  reserve(c.block);
  if c.block.status <> 0 then exit;
  open(c.block);
  if c.block.status = 0 then opens := true else release(c.block)
end;

function closes(var b: controlblock): boolean;
begin
  close(b);
  closes := b.status = 0;
  release(b)
end;

{ A file that is cut short before its first record is no more. }
function systemremove(handle: slot; var name: filename): boolean;
begin
  systemremove := false;
  if (name[0] = '#') or not opens(channels[handle], name, forupdate) then exit;
  with channels[handle] do
  begin
    block.mode := block.mode or truncating;
    systemremove := closes(block)
  end
end;

function systemopen(handle: slot; var name: filename; why: occasion): boolean;
var ignored: boolean;
begin
  with channels[handle] do
  begin
    state := shut;
    faulty := false;
    place := 0;
    filled := 0;
    position := 0;
    if why = creating then
    begin
      ignored := systemremove(handle, name);
      if opens(channels[handle], name, foroutput) then state := writing
    end
    else if opens(channels[handle], name, forinput) then state := reading;
    istext := block.flags and formatbits = asciirecords;
    systemopen := state <> shut
  end
end;

procedure send(var c: channel);
begin
  if c.place = 0 then
  begin
    c.data[0] := return;
    c.place := 1
  end;
  c.block.last := @c.data[c.place - 1];
  putrecord(c.block);
  if c.block.status <> 0 then c.faulty := true;
  c.place := 0
end;

{ MDOS would not keep a file with nothing in it. It passes over zeros between records. }
procedure preserve(var c: channel);
var at: byte;
begin
  for at := 1 to sectorsize do c.sector[at] := 0;
  c.block.mode := c.block.mode or bysectors;
  putsector(c.block)
end;

function systemclose(handle: slot): boolean;
begin
  with channels[handle] do
  begin
    if state = writing then
      if place <> 0 then send(channels[handle])
      else if position = 0 then preserve(channels[handle]);
    systemclose := (state = shut) or closes(block) and not faulty;
    state := shut
  end
end;

function systemended(handle: slot): boolean;
begin
  with channels[handle] do
  begin
    while (state = reading) and (place = filled) do
    begin
      getrecord(block);
      if block.status <> 0 then state := drained;
      if not (block.status in [0, endoffile]) then faulty := true;
      place := 0;
      filled := address(block.next) - address(block.first) + 1
    end;
    systemended := state <> reading
  end
end;

function systemget(handle: slot): byte;
begin
  with channels[handle] do
  begin
    systemget := ord(data[place]);
    inc(place);
    inc(position)
  end
end;

function systemput(handle: slot; data: byte): boolean;
var c: ^channel;
begin
  c := @channels[handle];
  systemput := false;
  if c^.state <> writing then exit;
  if c^.istext and (data = 10) then send(c^)
  else
  begin
    if c^.place = recordsize then send(c^);
    c^.data[c^.place] := chr(data);
    inc(c^.place)
  end;
  inc(c^.position);
  systemput := not c^.faulty
end;

function fileposition(handle: byte): longword;
begin
  if isondisk(handle) then fileposition := channels[handle].position else fileposition := 0
end;
