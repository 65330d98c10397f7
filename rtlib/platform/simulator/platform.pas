{ The simulator's side of the library: bytes in and out, files, arguments, clock and exit.
  Every platform has a unit with this interface. }
unit platform;

interface

const
  { How many files may be open at once. }
  maxfiles = 254;
  { The handle that is never open. }
  nofile = 255;
  { The handle of the console, which is always open. }
  consolefile = 0;
  { Every address of a variable is different in these bits. }
  lastaddress = {$IFDEF POINTER32} $FFFFFF {$ELSE} $FFFF {$ENDIF};

procedure putconsole(c: char);
{ Waits for input if need be. }
function consoleended: boolean;
function getconsole: char;

{ The name for the next open is spelt out first, by either of these. }
procedure spell(c: char);
{ Returns false if the command line has no such argument. They count from 1. }
function spellargument(number: byte): boolean;

function argumentcount: byte;
{ After the first of these, the second gives that argument's characters and then a zero byte. }
procedure chooseargument(number: byte);
function argumentchar: char;

{ Gives a handle for reading and writing, or nofile. With no name, makes a scratch file. }
function openfile(create: boolean): byte;
{ These return false if something has gone wrong with the file. }
function rewindfile(handle: byte; empty: boolean): boolean;
function closefile(handle: byte): boolean;
function putfile(handle, data: byte): boolean;

function fileended(handle: byte): boolean;
function getfile(handle: byte): byte;

{ Positions count bytes from 0. A seek returns false if it would pass the end. }
function seekfile(handle: byte; position: longword): boolean;
function fileposition(handle: byte): longword;

{ Cycles since the program started. }
function clock: longword;
{ Ends the program, saving any files that are still open. }
procedure stop(status: byte);

implementation

const
  opencommand = 1;
  createcommand = 2;
  rewindcommand = 3;
  rewritecommand = 4;
  closecommand = 5;
  seekcommand = 6;
  tellcommand = 7;

var
  consoledata: char absolute -256;
  consoleatend: boolean absolute -255;
  exitstatus: byte absolute -254;
  filehandle: byte absolute -252;
  filedata: byte absolute -251;
  fileatend: boolean absolute -250;
  filecommand: byte absolute -249;
  filestatus: byte absolute -248;
  filename: char absolute -247;
  argument: byte absolute -246;
  argumentdata: char absolute -245;
  clockbytes: array [0..3] of byte absolute -244;
  positionbytes: array [0..3] of byte absolute -240;

procedure putconsole(c: char);
begin
  consoledata := c
end;

function consoleended: boolean;
begin
  consoleended := consoleatend
end;

function getconsole: char;
begin
  getconsole := consoledata
end;

procedure spell(c: char);
begin
  filename := c
end;

function spellargument(number: byte): boolean;
var c: char;
begin
  spellargument := false;
  if number > argument then exit;
  argument := number;
  c := argumentdata;
  while c <> #0 do
  begin
    spell(c);
    c := argumentdata
  end;
  spellargument := true
end;

function argumentcount: byte;
begin
  argumentcount := argument
end;

procedure chooseargument(number: byte);
begin
  argument := number
end;

function argumentchar: char;
begin
  argumentchar := argumentdata
end;

function openfile(create: boolean): byte;
begin
  if create then filecommand := createcommand else filecommand := opencommand;
  if filestatus = 0 then openfile := filehandle else openfile := nofile
end;

function obeyed(handle, command: byte): boolean;
begin
  filehandle := handle;
  filecommand := command;
  obeyed := filestatus = 0
end;

function rewindfile(handle: byte; empty: boolean): boolean;
var command: byte;
begin
  if empty then command := rewritecommand else command := rewindcommand;
  rewindfile := obeyed(handle, command)
end;

function closefile(handle: byte): boolean;
begin
  closefile := obeyed(handle, closecommand)
end;

function putfile(handle, data: byte): boolean;
begin
  filehandle := handle;
  filedata := data;
  putfile := filestatus = 0
end;

function fileended(handle: byte): boolean;
begin
  filehandle := handle;
  fileended := fileatend
end;

function getfile(handle: byte): byte;
begin
  filehandle := handle;
  getfile := filedata
end;

function seekfile(handle: byte; position: longword): boolean;
var place: byte;
begin
  for place := 0 to 3 do
  begin
    positionbytes[place] := byte(position);
    position := position shr 8
  end;
  seekfile := obeyed(handle, seekcommand)
end;

function fileposition(handle: byte): longword;
var place: byte; position: longword;
begin
  position := 0;
  if obeyed(handle, tellcommand) then
    for place := 3 downto 0 do position := position shl 8 or positionbytes[place];
  fileposition := position
end;

function clock: longword;
var low, high: word;
begin
  { Reading the lowest byte latches the others. }
  low := clockbytes[0];
  low := low or word(clockbytes[1]) shl 8;
  high := clockbytes[2];
  high := high or word(clockbytes[3]) shl 8;
  clock := longword(high) shl 16 or low
end;

procedure stop(status: byte);
begin
  exitstatus := status
end;

end.
