{ The simulator's side of the library: the registers of its I/O page. }
unit platform;

interface

const
  maxfiles = 254;

{$I interface.inc}

implementation

const
  opencommand = 1;
  createcommand = 2;
  rewindcommand = 3;
  rewritecommand = 4;
  closecommand = 5;
  seekcommand = 6;
  tellcommand = 7;
  truncatecommand = 8;
  removecommand = 9;
  errorscommand = 10;
  callcommand = 11;
  chaincommand = 12;
  opentextcommand = 13;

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
  calendarbytes: array [0..4] of byte absolute -236;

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
  if create then filecommand := createcommand
  else if opening = textfile then filecommand := opentextcommand
  else filecommand := opencommand;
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

{$DEFINE HAS_TRUNCATING}
function truncatefile(handle: byte): boolean;
begin
  truncatefile := obeyed(handle, truncatecommand)
end;

{$DEFINE HAS_REMOVING}
function removefile: boolean;
begin
  removefile := obeyed(consolefile, removecommand)
end;

{$DEFINE HAS_ERRORS}
function errorfile: byte;
begin
  if obeyed(consolefile, errorscommand) then errorfile := filehandle else errorfile := consolefile
end;

{$DEFINE HAS_CALLING}
function callprogram(input, output: byte): smallint;
const refusals: array [1..9] of byte = (5, 5, 5, 5, 5, 1, 5, 3, 6);
var status: byte;
begin
  positionbytes[0] := input;
  positionbytes[1] := output;
  filecommand := callcommand;
  status := filestatus;
  if status = 0 then callprogram := positionbytes[0] else callprogram := refusals[status]
end;

{$DEFINE HAS_CHAINING}
procedure chainprogram;
begin
  if obeyed(consolefile, chaincommand) then stop(positionbytes[0])
end;

{$DEFINE HAS_CALENDAR}
function calendar(field: byte): byte;
begin
  calendar := calendarbytes[field]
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

{$I defaults.inc}

end.
