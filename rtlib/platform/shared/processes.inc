{ What Linux and Cromix share: scratch files named after the process, and the arguments of a call. }

const
  mostwords = 64;

var
  words: array [0..mostwords] of charpointer;

function processnumber: longword; forward;

procedure spellscratch(handle: slot);
var number: longword;
begin
  number := processnumber shl 8 or handle;
  repeat
    spell(chr(ord('a') + number and 15));
    number := number shr 4
  until number = 0
end;

{ Points words at the names that have been spelt, with nil after them, if they all fit. }
function listwords: boolean;
var at, last, count: word;
begin
  last := speltlength;
  listwords := false;
  if not finishname then exit;
  count := 0;
  at := 0;
  while at < last do
  begin
    if count = mostwords then exit;
    words[count] := @spelt[at];
    inc(count);
    while spelt[at] <> #0 do inc(at);
    inc(at)
  end;
  words[count] := nil;
  listwords := true
end;

{ Makes a file ready for another program to use, and gives its descriptor. }
function lend(handle: byte; console: smallint): smallint;
begin
  lend := console;
  if handle = errorhandle then lend := 2
  else if handle <> consolefile then
  begin
    settle(streams[handle]);
    lend := streams[handle].descriptor
  end
end;

function descriptorposition(descriptor: smallint): longword; forward;

{ The other program has moved the position that it shared. }
procedure takeback(handle: byte);
begin
  if isondisk(handle) then streams[handle].start := descriptorposition(streams[handle].descriptor)
end;
