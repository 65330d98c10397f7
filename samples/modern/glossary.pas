program glossary;
{ Reads lines of the form "term = meaning" and prints them in order, wrapped to a narrow column. }

const
  column = 30;
  indent = 12;

type
  term = string[indent - 2];
  link = ^entry;
  entry = record
    name: term;
    meaning: string[100];
    next: link
  end;

var
  first: link;
  line: string;

function trimmed(text: string): string;
begin
  while copy(text, 1, 1) = ' ' do delete(text, 1, 1);
  while copy(text, length(text), 1) = ' ' do delete(text, length(text), 1);
  trimmed := text
end;

procedure define(var list: link; name: term; meaning: string);
var added: link;
begin
  if (list <> nil) and (list^.name < name) then define(list^.next, name, meaning)
  else
  begin
    new(added);
    added^.name := name;
    added^.meaning := meaning;
    added^.next := list;
    list := added
  end
end;

procedure print(name: term; rest: string);
var gap: byte;
begin
  while rest <> '' do
  begin
    gap := length(rest) + 1;
    if gap > column then
    begin
      gap := column;
      while (gap > 1) and (rest[gap] <> ' ') do dec(gap)
    end;
    writeln(name, '':indent - length(name), copy(rest, 1, gap - 1));
    delete(rest, 1, gap);
    name := ''
  end
end;

begin
  first := nil;
  while not eof do
  begin
    readln(line);
    define(first, trimmed(copy(line, 1, pos('=', line) - 1)), trimmed(copy(line, pos('=', line) + 1, 255)))
  end;
  while first <> nil do
  begin
    print(first^.name, first^.meaning);
    first := first^.next
  end
end.
