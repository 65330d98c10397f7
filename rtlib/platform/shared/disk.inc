{ Named and scratch files, for a system that can open, close and remove a file by its name. A file
  is rewound by opening it again. The platform declares namesize, the most characters in a name,
  and after this file writes the routines that are declared forward here, and fileposition. }

{$DEFINE HAS_REMOVING}

const
  { The handle of standard error. }
  errorhandle = 254;
  { The slots above this have never been used. }
  slots: 0..maxfiles = 0;
  { Goes one past namesize for a name that is too long. }
  speltlength: 0..namesize + 1 = 0;

type
  { A file's handle is its slot. }
  slot = 1..maxfiles;
  { Ends at a zero byte. }
  filename = array [0..namesize] of char;
  occasion = (finding, creating, rereading);

var
  spelt: filename;
  filenames: array [slot] of filename;
  tenures: array [slot] of (vacant, lasting, passing);

{ Opens the file of that name at its start, for what `opening` says. }
function systemopen(handle: slot; var name: filename; why: occasion): boolean; forward;
{ Does no harm to a file that could not be opened. }
function systemclose(handle: slot): boolean; forward;
{ The slot is not open, and its memory may be used. }
function systemremove(handle: slot; var name: filename): boolean; forward;
function systemended(handle: slot): boolean; forward;
{ The file is not at its end. }
function systemget(handle: slot): byte; forward;
function systemput(handle: slot; data: byte): boolean; forward;
{ Spells what follows PF in the name of a scratch file. }
procedure spellscratch(handle: slot); forward;

{ After a run-time error has been reported, the routine is called. }
procedure whenfailing(procedure action); external name '__when_failing';

procedure spell(c: char);
begin
  if speltlength > namesize then exit;
  spelt[speltlength] := c;
  inc(speltlength)
end;

{ Ends the name in spelt, so that the next starts afresh. Returns false if it was too long. }
function finishname: boolean;
begin
  finishname := speltlength <= namesize;
  if speltlength <= namesize then spelt[speltlength] := #0;
  speltlength := 0
end;

function capital(c: char): char;
begin
  if c in ['a'..'z'] then capital := chr(ord(c) - (ord('a') - ord('A'))) else capital := c
end;

function isondisk(handle: byte): boolean;
begin
  isondisk := (handle <> consolefile) {$IFDEF HAS_ERRORS} and (handle <> errorhandle) {$ENDIF}
end;

function closefile(handle: byte): boolean;
var ignored: boolean;
begin
  closefile := true;
  if not isondisk(handle) then exit;
  closefile := systemclose(handle);
  if tenures[handle] = passing then ignored := systemremove(handle, filenames[handle]);
  tenures[handle] := vacant
end;

function closedall: boolean;
begin
  closedall := true;
  while slots > 0 do
  begin
    dec(slots);
    if (tenures[slots + 1] <> vacant) and not closefile(slots + 1) then closedall := false
  end
end;

procedure abandon;
var ignored: boolean;
begin
  ignored := closedall
end;

procedure stop(status: byte);
begin
  if not closedall then fail(transfer);
  leave(status)
end;

function vacancy: byte;
var handle: byte;
begin
  handle := 1;
  while (handle <= slots) and (tenures[handle] <> vacant) do inc(handle);
  if handle > maxfiles then vacancy := nofile else vacancy := handle
end;

function openfile(create: boolean): byte;
var handle: byte; isscratch: boolean;
begin
  openfile := nofile;
  handle := vacancy;
  isscratch := speltlength = 0;
  if isscratch and (handle <> nofile) then
  begin
    spell('P');
    spell('F');
    spellscratch(handle)
  end;
  if not finishname or (handle = nofile) then exit;
  {$IFDEF RESOURCE_NAMES}
  if (spelt[0] = '#') and (capital(spelt[1]) = 'C') and (capital(spelt[2]) = 'N') then
  begin
    openfile := consolefile;
    exit
  end;
  {$ENDIF}
  if not systemopen(handle, spelt, occasion(ord(create or isscratch))) then exit;
  filenames[handle] := spelt;
  if isscratch then tenures[handle] := passing else tenures[handle] := lasting;
  if handle > slots then slots := handle;
  whenfailing(abandon);
  openfile := handle
end;

function removefile: boolean;
begin
  removefile := finishname and (vacancy <> nofile) and systemremove(vacancy, spelt)
end;

function rewindfile(handle: byte; empty: boolean): boolean;
var why: occasion;
begin
  if empty then why := creating else why := rereading;
  rewindfile := not isondisk(handle)
    or systemclose(handle) and systemopen(handle, filenames[handle], why)
end;

{$IFDEF HAS_ERRORS}
procedure puterror(c: char); external name '__put_error';

function errorfile: byte;
begin
  errorfile := errorhandle
end;
{$ENDIF}

function putfile(handle, data: byte): boolean;
begin
  putfile := true;
  if handle = consolefile then putconsole(chr(data))
  {$IFDEF HAS_ERRORS}
  else if handle = errorhandle then puterror(chr(data))
  {$ENDIF}
  else putfile := systemput(handle, data)
end;

function fileended(handle: byte): boolean;
begin
  if handle = consolefile then fileended := consoleended
  else fileended := not isondisk(handle) or systemended(handle)
end;

function getfile(handle: byte): byte;
begin
  if fileended(handle) then getfile := 0
  else if handle = consolefile then getfile := ord(getconsole)
  else getfile := systemget(handle)
end;
