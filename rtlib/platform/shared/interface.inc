{ All that the library needs from a machine. A platform that has files first declares maxfiles,
  how many may be in use at once. }

const
  {$IFNDEF HAS_FILES}
  { File variables can still stand for the console. }
  maxfiles = 4;
  {$ENDIF}
  {$IFNDEF HAS_CLOCKRATE}
  { How much clock grows in a second. }
  clockrate = 1000000;
  {$ENDIF}
  { The handle that is never open. }
  nofile = 255;
  { The handle of the console, which is always open. }
  consolefile = 0;
  { Every address of a variable is different in these bits. }
  lastaddress = {$IFDEF POINTER32} $FFFFFF {$ELSE} $FFFF {$ENDIF};

type
  { A random file is read and written in any order. }
  filekind = (binaryfile, textfile, randomfile);

const
  { What the file that is being opened or rewound is for. Some systems store each kind its own way. }
  opening: filekind = binaryfile;

{ A line feed ends the line. }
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

{ Drops what follows the position. }
function truncatefile(handle: byte): boolean;
{ Removes the closed file whose name has been spelt. These two return false where they cannot. }
function removefile: boolean;
{ Opens standard error for putfile, or where there is none gives consolefile. }
function errorfile: byte;

{ Runs a program with these files as its console, and waits for it. Its name and then its
  arguments have been spelt, each with a zero byte after it. Gives its exit status, or 1 if there
  is no room for it, 3 if it is not a program, 5 if it cannot be opened, 6 if too many are running. }
function callprogram(input, output: byte): smallint;
{ Ends this program and runs the one that has been spelt in that way. Returns only if it cannot. }
procedure chainprogram;

{ Ticks since the program started. }
function clock: longword;
{ Field 0 is the year since 1900, and is asked for first. Then come the month, day, hour and
  minute. Each is 0 if the machine does not know it. }
function calendar(field: byte): byte;
{ Ends the program, saving any files that are still open. }
procedure stop(status: byte);
