{ Console input from descriptor 0, where the system edits the lines and says when they end. }

const
  fetched: smallint = 0;
  taken: smallint = 0;
  drained: boolean = false;

var
  typeahead: array [0..buffersize - 1] of char;

function consoleended: boolean;
begin
  if (taken = fetched) and not drained then
  begin
    taken := 0;
    fetched := readdescriptor(0, @typeahead, buffersize);
    drained := fetched <= 0
  end;
  consoleended := drained
end;

function getconsole: char;
begin
  getconsole := #0;
  if consoleended then exit;
  getconsole := typeahead[taken];
  inc(taken)
end;
