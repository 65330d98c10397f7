{ MDOS: its console and its command line. }
unit platform;

interface

const
  maxfiles = 8;

{$I interface.inc}

implementation

const
  namesize = 39;
  linesize = 132;
  return = #13;

{$I console.inc}
{$I lines.inc}
{$I disk.inc}
{$I words.inc}

type
  commandline = array [0..79] of char;

var
  { It starts with what followed the command's name. }
  restofline: ^commandline absolute $FE;

function keyin(line: pointer): byte; external name '__key_in';

function readline: byte;
var count: byte;
begin
  count := keyin(@line);
  line[count] := #10;
  readline := count + 1
end;

function commandchar(place: byte): char;
begin
  if restofline^[place] < ' ' then commandchar := #0 else commandchar := restofline^[place]
end;

procedure spellscratch(handle: slot);
begin
  spell(chr(ord('0') + handle));
  spell('.');
  spell('S');
  spell('Y')
end;

{$I resources.inc}
{$I records.inc}
{$I defaults.inc}

end.
