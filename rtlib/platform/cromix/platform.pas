{ Cromix, through its system calls. }
unit platform;

interface

const
  maxfiles = 24;

{$I interface.inc}

implementation

const
  namesize = 255;
  buffersize = 512;

{$I console.inc}
{$I descriptors.inc}
{$I stdin.inc}
{$I vector.inc}
{$I processes.inc}

type
  { A call that fails leaves its error in d0. Channels and errors are words. }
  registers = record
    d0, d1, d2, d3: longint;
    a0, a1: pointer
  end;

var
  { The number of arguments, and then their vector. }
  firststack: ^word; external name '__first_stack';
  r: registers;

function deletes(var r: registers): boolean; external name '__delete';
function creates(var r: registers): boolean; external name '__create';
function opens(var r: registers): boolean; external name '__open';
function duplicates(var r: registers): boolean; external name '__duplicate';
function closes(var r: registers): boolean; external name '__close';
function truncates(var r: registers): boolean; external name '__truncate';
function getsposition(var r: registers): boolean; external name '__get_position';
function setsposition(var r: registers): boolean; external name '__set_position';
function reads(var r: registers): boolean; external name '__read';
function writes(var r: registers): boolean; external name '__write';
function getsprocess(var r: registers): boolean; external name '__get_process';
function waits(var r: registers): boolean; external name '__wait';
function spawns(var r: registers): boolean; external name '__spawn';

procedure prepare(d1, d2, d3: longint; a0: pointer);
begin
  r.d1 := d1;
  r.d2 := d2;
  r.d3 := d3;
  r.a0 := a0
end;

function findarguments(var count: word): vectorpointer;
begin
  count := firststack^;
  findarguments := pointer(address(firststack) + sizeof(word))
end;

function opendescriptor(var name: filename; create: boolean): smallint;
const readonly = 0; readwrite = 2; emptied = $80;
var done: boolean;
begin
  prepare(0, readwrite + emptied * ord(create), 0, @name);
  if create then done := creates(r) else done := opens(r);
  if not done and not create then
  begin
    prepare(0, readonly, 0, @name);
    done := opens(r)
  end;
  if done then opendescriptor := smallint(r.d1) else opendescriptor := nodescriptor
end;

function readdescriptor(descriptor: smallint; into: pointer; count: word): smallint;
const endoffile = 4;
begin
  prepare(descriptor, 0, count, into);
  if reads(r) then readdescriptor := smallint(r.d3)
  else readdescriptor := -ord(word(r.d0) <> endoffile)
end;

function writedescriptor(descriptor: smallint; from: pointer; count: word): smallint;
begin
  prepare(descriptor, 0, count, from);
  if writes(r) then writedescriptor := smallint(r.d3) else writedescriptor := -1
end;

function closedescriptor(descriptor: smallint): boolean;
begin
  r.d1 := descriptor;
  closedescriptor := closes(r)
end;

function seekdescriptor(descriptor: smallint; position: longword): boolean;
begin
  prepare(descriptor, 0, longint(position), nil);
  seekdescriptor := setsposition(r)
end;

function descriptorposition(descriptor: smallint): longword;
begin
  r.d1 := descriptor;
  if getsposition(r) then descriptorposition := r.d3 else descriptorposition := 0
end;

function seekend(descriptor: smallint): longword;
const fromend = 2;
begin
  prepare(descriptor, fromend, 0, nil);
  if setsposition(r) then seekend := descriptorposition(descriptor) else seekend := 0
end;

function truncatefile(handle: byte): boolean;
begin
  truncatefile := false;
  if not isondisk(handle) then exit;
  settle(streams[handle]);
  r.d1 := streams[handle].descriptor;
  truncatefile := truncates(r)
end;

function systemremove(handle: slot; var name: filename): boolean;
begin
  r.a0 := @name;
  systemremove := deletes(r)
end;

function processnumber: longword;
begin
  if getsprocess(r) then processnumber := word(r.d3) else processnumber := 0
end;

{ The copy is the lowest channel that is free. }
function duplicate(channel: smallint): smallint;
begin
  r.d1 := channel;
  if duplicates(r) then duplicate := smallint(r.d2) else duplicate := nodescriptor
end;

{ Makes a standard channel a copy of another. }
procedure replace(standard, channel: smallint);
var ignored: smallint;
begin
  if closedescriptor(standard) then ignored := duplicate(channel)
end;

function startprogram: smallint;
const nomemory = 26; tablefull = 33; badformat = 54;
begin
  prepare(0, 0, 0, words[0]);
  r.a1 := @words;
  if spawns(r) then startprogram := 0
  else
    case word(r.d0) of
      nomemory: startprogram := 1;
      badformat: startprogram := 3;
      tablefull: startprogram := 6
    else startprogram := 5
    end
end;

function callprogram(input, output: byte): smallint;
var lent, kept: array [0..1] of smallint; standard, status: smallint; child: word; ignored: boolean;
begin
  callprogram := 1;
  if not listwords then exit;
  flushall;
  lent[0] := lend(input, 0);
  lent[1] := lend(output, 1);
  for standard := 0 to 1 do
  begin
    kept[standard] := nodescriptor;
    if lent[standard] <> standard then kept[standard] := duplicate(standard);
    if kept[standard] >= 0 then replace(standard, lent[standard])
    else if lent[standard] <> standard then fail(cannot_open)
  end;
  status := startprogram;
  child := word(r.d3);
  for standard := 0 to 1 do
    if kept[standard] >= 0 then
    begin
      replace(standard, kept[standard]);
      ignored := closedescriptor(kept[standard])
    end;
  prepare(0, 0, child, nil);
  if (status = 0) and waits(r) then status := smallint(r.d2);
  takeback(input);
  takeback(output);
  callprogram := status
end;

{$I defaults.inc}

end.
