{ Strings: edits a passage, sorts its words into an index, and sets it in justified lines. }
(* only: ir *)
program words;

const
  width = 38;
  most = 80;

type
  token = string[15];
  line = string[79];

var
  passage: string;
  index: array [1..most] of token;
  entries, round: integer;
  checksum: word;

procedure absorb(var text: line);
var
  i: integer;
begin
  for i := 1 to length(text) do checksum := (checksum * 3 + ord(text[i])) mod 8191
end;

procedure replace(old, new: token);
var
  at: integer;
begin
  at := pos(old, passage);
  while at > 0 do
  begin
    delete(passage, at, length(old));
    insert(new, passage, at);
    at := pos(old, passage)
  end
end;

function nextword(var at: integer): token;
var
  start: integer;
begin
  while (at <= length(passage)) and (passage[at] = ' ') do at := at + 1;
  start := at;
  while (at <= length(passage)) and (passage[at] <> ' ') do at := at + 1;
  nextword := copy(passage, start, at - start)
end;

procedure enter(entry: token);
var
  i, place: integer;
begin
  for i := 1 to length(entry) do entry[i] := upcase(entry[i]);
  place := 1;
  while (place <= entries) and (index[place] < entry) do place := place + 1;
  if (place > entries) or (index[place] <> entry) then
  begin
    for i := entries downto place do index[i + 1] := index[i];
    index[place] := entry;
    entries := entries + 1
  end
end;

procedure justify(var text: line);
var
  at: integer;
begin
  at := 1;
  while length(text) < width do
  begin
    if (text[at] = ' ') and (text[at + 1] <> ' ') then
    begin
      insert(' ', text, at);
      at := at + 1
    end;
    if at >= length(text) - 1 then at := 1 else at := at + 1
  end
end;

procedure typeset(show: boolean);
var
  at: integer;
  current: line;
  item: token;
begin
  at := 1;
  current := '';
  item := nextword(at);
  while item <> '' do
  begin
    enter(item);
    if current = '' then current := item
    else if length(current) + length(item) < width then current := current + ' ' + item
    else
    begin
      justify(current);
      absorb(current);
      if show then writeln(current);
      current := item
    end;
    item := nextword(at)
  end;
  if show then writeln(current)
end;

begin
  checksum := 0;
  for round := 1 to 3 do
  begin
    passage := 'the tide came in over the flats and the boats that lay on the mud began to lift ';
    passage := passage + 'one by one and swing to the wind while the gulls that had fed there all ';
    passage := passage + 'morning rose and went inland to the fields';
    replace('the ', 'a ');
    replace('boats', 'barges');
    if odd(round) then replace(' and ', ' then ');
    entries := 0;
    typeset(round = 3)
  end;
  writeln(index[1], ' ', index[entries div 2], ' ', index[entries]);
  writeln(entries);
  writeln(checksum)
end.
