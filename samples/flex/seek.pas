(* arguments: th?*er *)
{ A utility for FLEX: SEEK PATTERN [FILE [COPY]] lists the lines of a text that have a pattern in
  them, with their numbers, and writes them to a second file if one is named. In the pattern, ?
  stands for any character and * for any run of them; capitals and small letters are the same.

    crosspas build samples/flex/seek.pas --target 6809-flex -Os
    crosspas run samples/flex/seek.pas --target 6809-flex -- 'th?*er' notes.txt }
program seek(output);

var
  source, kept: text;
  pattern, line: string;
  number, found: word;

{ Whether the pattern from one place on matches the start of the line from another. }
function matches(inpattern, intext: word): boolean;
begin
  matches := true;
  while inpattern <= length(pattern) do
  begin
    if pattern[inpattern] = '*' then
    begin
      while intext <= length(line) + 1 do
        if matches(inpattern + 1, intext) then exit else inc(intext);
      break
    end;
    if intext > length(line) then break;
    if (pattern[inpattern] <> '?') and (upcase(pattern[inpattern]) <> upcase(line[intext])) then
      break;
    inc(inpattern);
    inc(intext)
  end;
  matches := inpattern > length(pattern)
end;

procedure giveup(complaint: string);
begin
  writeln(complaint);
  halt(1)
end;

begin
  if not (paramcount in [1..3]) then giveup('USE: SEEK PATTERN [FILE [COPY]]');
  pattern := '*' + paramstr(1);

  {$I-}
  assign(source, paramstr(2));
  reset(source);
  if ioresult <> 0 then giveup('CANNOT READ ' + paramstr(2));
  if paramcount = 3 then
  begin
    assign(kept, paramstr(3));
    rewrite(kept);
    if ioresult <> 0 then giveup('CANNOT WRITE ' + paramstr(3))
  end;
  {$I+}

  number := 0;
  found := 0;
  while not eof(source) do
  begin
    readln(source, line);
    inc(number);
    if matches(1, 1) then
    begin
      inc(found);
      writeln(number:5, ' ', line);
      if paramcount = 3 then writeln(kept, line)
    end
  end;
  writeln(found, ' OF ', number, ' LINES')
end.
