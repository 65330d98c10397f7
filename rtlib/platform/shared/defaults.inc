{ The routines of interface.inc that are the same everywhere, and those for the services that a
  platform lacks. Nothing defines the symbols __unserved.WHAT, so a program that reaches one of them
  is refused when it is linked. }

function spellargument(number: byte): boolean;
var c: char;
begin
  spellargument := false;
  if number > argumentcount then exit;
  chooseargument(number);
  c := argumentchar;
  while c <> #0 do
  begin
    spell(c);
    c := argumentchar
  end;
  spellargument := true
end;

{$IFNDEF HAS_ARGUMENTS}
function argumentcount: byte;
begin
  argumentcount := 0
end;

procedure chooseargument(number: byte);
begin
end;

function argumentchar: char;
begin
  argumentchar := #0
end;
{$ENDIF}

{$IFNDEF HAS_FILES}
function lacksfiles: byte; external name '__unserved.files';

procedure spell(c: char);
begin
end;

function openfile(create: boolean): byte;
begin
  openfile := lacksfiles
end;

function rewindfile(handle: byte; empty: boolean): boolean;
begin
  rewindfile := true
end;

function closefile(handle: byte): boolean;
begin
  closefile := true
end;

function putfile(handle, data: byte): boolean;
begin
  putconsole(chr(data));
  putfile := true
end;

function fileended(handle: byte): boolean;
begin
  fileended := consoleended
end;

function getfile(handle: byte): byte;
begin
  getfile := ord(getconsole)
end;

function fileposition(handle: byte): longword;
begin
  fileposition := 0
end;
{$ENDIF}

{$IFNDEF HAS_SEEKING}
function lacksseeking: boolean; external name '__unserved.random_access_to_files';

function seekfile(handle: byte; position: longword): boolean;
begin
  seekfile := lacksseeking
end;
{$ENDIF}

{$IFNDEF HAS_CLOCK}
function lacksclock: longword; external name '__unserved.a_clock';

function clock: longword;
begin
  clock := lacksclock
end;
{$ENDIF}

{$IFNDEF HAS_TRUNCATING}
function truncatefile(handle: byte): boolean;
begin
  truncatefile := fileended(handle)
end;
{$ENDIF}

{$IFNDEF HAS_REMOVING}
function removefile: boolean;
var handle: byte;
begin
  { Opening the file uses up its name. }
  handle := openfile(false);
  if handle <> nofile then removefile := closefile(handle);
  removefile := false
end;
{$ENDIF}

{$IFNDEF HAS_ERRORS}
function errorfile: byte;
begin
  errorfile := consolefile
end;
{$ENDIF}

{$IFNDEF HAS_CALLING}
function lackscalling: smallint; external name '__unserved.calls_of_programs';

function callprogram(input, output: byte): smallint;
begin
  callprogram := lackscalling
end;
{$ENDIF}

{$IFNDEF HAS_CHAINING}
procedure chainprogram;
begin
  stop(byte(callprogram(consolefile, consolefile)))
end;
{$ENDIF}

{$IFNDEF HAS_CALENDAR}
function calendar(field: byte): byte;
begin
  calendar := 0
end;
{$ENDIF}
