{ FLEX: its command line, and the names of its files. }
unit platform;

interface

const
  maxfiles = 8;

{$I interface.inc}

implementation

const
  namesize = 15;
  flex = {$IFDEF CPU6800} $A000 {$ELSE} $C000 {$ENDIF};

{$I console.inc}
{$I keys.inc}
{$I disk.inc}
{$I words.inc}

type
  commandline = array [0..127] of char;

var
  { What parts two commands on one line. }
  commandend: char absolute flex + $C02;
  workdrive: byte absolute flex + $C0C;
  restofline: ^commandline absolute flex + $C14;

function commandchar(place: byte): char;
var c: char;
begin
  c := restofline^[place];
  if (c < ' ') or (c = commandend) then c := #0;
  commandchar := c
end;

procedure spellscratch(handle: slot);
begin
  spell(chr(ord('0') + handle));
  spell('.');
  spell('S');
  spell('C');
  spell('R')
end;

{$I fms.inc}
{$I defaults.inc}

end.
