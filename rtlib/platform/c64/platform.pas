{ The Commodore 64's screen editor, through the KERNAL. }
unit platform;

interface

{$I interface.inc}

implementation

const
  linesize = 88;

{$I console.inc}
{$I lines.inc}

const
  return = #13;
  leftarrow = #$5F;

{ The first call lets the user edit a line, and then each gives one of its characters. }
function chrin: char; external name '__chrin';

function frompetscii(c: char): char;
begin
  case ord(c) of
    $41..$5A: frompetscii := chr(ord(c) + $20);
    $C1..$DA: frompetscii := chr(ord(c) - $80);
    $A4: frompetscii := '_'
  else frompetscii := c
  end
end;

{ The screen editor passes no control characters, so a left arrow stands for Ctrl-D. }
function readline: byte;
var count: byte; c: char;
begin
  count := 0;
  c := chrin;
  while c <> return do
  begin
    line[count] := frompetscii(c);
    if count < linesize then inc(count);
    c := chrin
  end;
  line[count] := #10;
  if line[0] = leftarrow then line[0] := #4;
  putconsole(#10);
  readline := count + 1
end;

{$I defaults.inc}

end.
