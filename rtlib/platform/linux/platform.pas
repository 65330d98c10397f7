{ Linux, through its system calls. }
unit platform;

interface

const
  maxfiles = 64;
  clockrate = 100;

{$I interface.inc}

implementation

const
  namesize = 1023;
  buffersize = 4096;

{$I console.inc}
{$I descriptors.inc}
{$I stdin.inc}
{$I vector.inc}
{$I processes.inc}

const
  exitcall = 1;
  forkcall = 2;
  readcall = 3;
  writecall = 4;
  opencall = 5;
  closecall = 6;
  waitcall = 7;
  unlinkcall = 10;
  executecall = 11;
  seekcall = 19;
  processcall = 20;
  accesscall = 33;
  timescall = 43;
  duplicatecall = 63;
  truncatecall = 93;

var
  { The number of arguments, their vector, nil, and the vector of the environment. }
  firststack: ^longint; external name '__first_stack';

{ Gives an error as a negative number. }
function system(call, first, second, third: longint): longint; external name '__system';
procedure flushconsole; external name '__flush_console';

function findarguments(var count: word): vectorpointer;
begin
  if firststack^ > $FFFF then count := $FFFF else count := firststack^;
  findarguments := pointer(address(firststack) + sizeof(longint))
end;

function opendescriptor(var name: filename; create: boolean): smallint;
const readonly = 0; readwrite = 2; anew = $240; foranyone = 8#666;
var descriptor: longint;
begin
  descriptor := system(opencall, longint(@name), readwrite + anew * ord(create), foranyone);
  if (descriptor < 0) and not create then
    descriptor := system(opencall, longint(@name), readonly, 0);
  opendescriptor := descriptor
end;

function readdescriptor(descriptor: smallint; into: pointer; count: word): smallint;
begin
  if descriptor = 0 then flushconsole;
  readdescriptor := system(readcall, descriptor, longint(into), count)
end;

function writedescriptor(descriptor: smallint; from: pointer; count: word): smallint;
begin
  writedescriptor := system(writecall, descriptor, longint(from), count)
end;

function closedescriptor(descriptor: smallint): boolean;
begin
  closedescriptor := system(closecall, descriptor, 0, 0) = 0
end;

function seekdescriptor(descriptor: smallint; position: longword): boolean;
begin
  seekdescriptor := system(seekcall, descriptor, longint(position), 0) >= 0
end;

function descriptorposition(descriptor: smallint): longword;
begin
  descriptorposition := system(seekcall, descriptor, 0, 1)
end;

function seekend(descriptor: smallint): longword;
begin
  seekend := system(seekcall, descriptor, 0, 2)
end;

function truncatefile(handle: byte): boolean;
begin
  truncatefile := false;
  if not isondisk(handle) then exit;
  settle(streams[handle]);
  truncatefile := system(truncatecall, streams[handle].descriptor, streams[handle].start, 0) = 0
end;

function systemremove(handle: slot; var name: filename): boolean;
begin
  systemremove := system(unlinkcall, longint(@name), 0, 0) = 0
end;

function processnumber: longword;
begin
  processnumber := system(processcall, 0, 0, 0)
end;

procedure become(input, output: smallint);
const notaprogram = 3;
var environment, ignored: longint;
begin
  environment := longint(firststack) + (firststack^ + 2) * sizeof(longint);
  ignored := system(duplicatecall, input, 0, 0);
  ignored := system(duplicatecall, output, 1, 0);
  ignored := system(executecall, longint(words[0]), longint(@words), environment);
  ignored := system(exitcall, notaprogram, 0, 0)
end;

function callprogram(input, output: byte): smallint;
const noroom = 1; notfound = 5; bysignal = 128;
var child, status: longint; source, sink: smallint;
begin
  callprogram := noroom;
  if not listwords then exit;
  if system(accesscall, longint(words[0]), 0, 0) < 0 then
  begin
    callprogram := notfound;
    exit
  end;
  flushconsole;
  flushall;
  source := lend(input, 0);
  sink := lend(output, 1);
  child := system(forkcall, 0, 0, 0);
  if child = 0 then become(source, sink);
  if (child < 0) or (system(waitcall, child, longint(@status), 0) < 0) then exit;
  takeback(input);
  takeback(output);
  if status and $7F = 0 then callprogram := hi(status) else callprogram := bysignal + status and $7F
end;

{ The processor's time, as on the other platforms. }
function clock: longword;
var times: record user, kernel, ofchildren, forchildren: longword end; ignored: longint;
begin
  ignored := system(timescall, longint(@times), 0, 0);
  clock := times.user + times.kernel
end;

{$I defaults.inc}

end.
