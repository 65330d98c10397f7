{ Lists the words of a text in alphabetical order, each with the lines that it occurs on.
  The words form a binary search tree on the heap, and each has a linked list of lines. }
program concordance(input, output);

const
  longest = 12;

type
  spelling = packed array [1..longest] of char;
  occurrenceList = ^occurrence;
  occurrence = record
    line: integer;
    next: occurrenceList
  end;
  tree = ^entry;
  entry = record
    name: spelling;
    first, last: occurrenceList;
    before, after: tree
  end;

var
  words: tree;
  name: spelling;
  line: integer;

function isLetter(c: char): boolean;
begin
  isLetter := c in ['A'..'Z', 'a'..'z']
end;

{ Reads a word in lower case, cut or padded to the length of a spelling. }
procedure readWord(var name: spelling);
var
  c: char;
  used, i: integer;
begin
  used := 0;
  while isLetter(input^) do
  begin
    read(c);
    if c <= 'Z' then
      c := chr(ord(c) - ord('A') + ord('a'));
    if used < longest then
    begin
      used := used + 1;
      name[used] := c
    end
  end;
  for i := used + 1 to longest do
    name[i] := ' '
end;

function newOccurrence: occurrenceList;
var
  made: occurrenceList;
begin
  new(made);
  made^.line := line;
  made^.next := nil;
  newOccurrence := made
end;

{ Notes that the latest word occurs on the current line. }
procedure enter(var root: tree);
begin
  if root = nil then
  begin
    new(root);
    root^.name := name;
    root^.first := newOccurrence;
    root^.last := root^.first;
    root^.before := nil;
    root^.after := nil
  end
  else if name < root^.name then
    enter(root^.before)
  else if name > root^.name then
    enter(root^.after)
  else if root^.last^.line <> line then
    with root^ do
    begin
      last^.next := newOccurrence;
      last := last^.next
    end
end;

procedure inOrder(root: tree; procedure visit(var item: entry));
begin
  if root <> nil then
  begin
    inOrder(root^.before, visit);
    visit(root^);
    inOrder(root^.after, visit)
  end
end;

procedure print(var item: entry);
var
  place: occurrenceList;
begin
  write(item.name);
  place := item.first;
  while place <> nil do
  begin
    write(place^.line:4);
    place := place^.next
  end;
  writeln
end;

begin
  words := nil;
  line := 1;
  while not eof do
    if eoln then
    begin
      readln;
      line := line + 1
    end
    else if isLetter(input^) then
    begin
      readWord(name);
      enter(words)
    end
    else
      get(input);
  inOrder(words, print)
end.
