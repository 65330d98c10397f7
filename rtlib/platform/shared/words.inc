{ Arguments that come as one line, in which blanks part them. With COMMAS, so do commas. }

var
  nextplace: byte;

{ The line's characters count from 0, and after the last comes a zero byte. }
function commandchar(place: byte): char; forward;

function isgap(c: char): boolean;
begin
  isgap := (c = ' ') {$IFDEF COMMAS} or (c = ',') {$ENDIF}
end;

function argumentchar: char;
var c: char;
begin
  c := commandchar(nextplace);
  if isgap(c) then c := #0;
  if c <> #0 then inc(nextplace);
  argumentchar := c
end;

{ Goes to the start of an argument, or to the end of the line, and gives how many it has met. }
function passarguments(number: byte): byte;
var met: byte;
begin
  nextplace := 0;
  met := 0;
  repeat
    while isgap(commandchar(nextplace)) do inc(nextplace);
    if commandchar(nextplace) = #0 then break;
    inc(met);
    if met = number then break;
    repeat until argumentchar = #0
  until false;
  passarguments := met
end;

function argumentcount: byte;
begin
  argumentcount := passarguments(0)
end;

procedure chooseargument(number: byte);
var ignored: byte;
begin
  ignored := passarguments(number)
end;
