{ Console input, a line at a time. The platform declares linesize, and after this file writes
  readline. A line that starts with Ctrl-D or Ctrl-Z ends the input. }

const
  linelength: byte = 0;
  taken: byte = 0;

var
  { The extra place is for the end of the line. }
  line: array [0..linesize] of char;

{ Puts at least one character in line, with a line feed for its end, and gives their number. }
function readline: byte; forward;

function consoleended: boolean;
begin
  if taken = linelength then
  begin
    linelength := readline;
    taken := 0
  end;
  consoleended := (taken = 0) and ((line[0] = #4) or (line[0] = #26))
end;

function getconsole: char;
begin
  getconsole := #0;
  if consoleended then exit;
  getconsole := line[taken];
  inc(taken)
end;
