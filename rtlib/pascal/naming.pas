{ Files by name, the outcome of using them, and the command line. }
unit naming;

interface

uses platform, files, console, strings;

{ Makes f a closed file with no name of its own, even if it is input or output. }
procedure detach(f: filepointer);
{ The empty name means the console. The file is opened by the next reset or rewrite. }
procedure assign(f: filepointer; name: stringpointer);
{ The file keeps its name. }
procedure close(f: filepointer);
{ Turbo Pascal's number for the first error that has been tolerated since the last call, or 0. }
function ioresult: byte;

{ Empty if the command line has no such argument. }
procedure argument(into: stringpointer; number: integer);

implementation

const
  poolsize = 512;
  pooled: word = 0;

var
  { The names that assign has given: each is its entry, its characters and a zero byte. }
  pool: array [0..poolsize] of char;

procedure detach(f: filepointer);
begin
  if f = @input then inputdiverted := true;
  if f = @output then outputdiverted := true;
  release(f, 1);
  bind(f, named, nil)
end;

procedure add(c: char);
begin
  if pooled = poolsize then fail(cannot_open);
  pool[pooled] := c;
  inc(pooled)
end;

{ Drops the names that no file has any more. }
procedure compact;
var from, last: word; entry: entrynumber; live: boolean;
begin
  last := pooled;
  pooled := 0;
  from := 0;
  while from < last do
  begin
    entry := ord(pool[from]);
    live := (owners[entry] <> nil) and (positions[entry] = named) and (names[entry] = @pool[from + 1]);
    if live then
    begin
      add(chr(entry));
      names[entry] := @pool[pooled]
    end;
    repeat
      inc(from);
      if live then add(pool[from])
    until pool[from] = #0;
    inc(from)
  end
end;

procedure assign(f: filepointer; name: stringpointer);
var at: byte;
begin
  detach(f);
  if lengthof(name) = 0 then
  begin
    handles[f^.entry] := consolefile;
    exit
  end;
  compact;
  add(chr(f^.entry));
  names[f^.entry] := @pool[pooled];
  for at := 1 to lengthof(name) do
    if name^[at] <> #0 then add(name^[at]);
  add(#0)
end;

procedure close(f: filepointer);
var handle: byte;
begin
  if not known(f) then exit;
  f^.mode := closed;
  handle := handles[f^.entry];
  if (handle = consolefile) or (handle = nofile) then exit;
  handles[f^.entry] := nofile;
  if not closefile(handle) and not tolerates(notwritten) then fail(transfer)
end;

function ioresult: byte;
const numbers: array [mishap] of byte = (0, 2, 100, 101, 104, 105, 100, 106);
begin
  ioresult := numbers[lastmishap];
  lastmishap := nomishap
end;

procedure argument(into: stringpointer; number: integer);
var count: byte; c: char;
begin
  count := 0;
  if (number >= 1) and (number <= argumentcount) then
  begin
    chooseargument(number);
    repeat
      c := argumentchar;
      if c = #0 then break;
      inc(count);
      into^[count] := c
    until count = 255
  end;
  into^[0] := chr(count)
end;

end.
