program scopes(output);
const limit = 10;
type
  colour = (red, green);
  cell = record value: integer end;
  twice = (up, down, up);                        { error: declared twice }
  link = ^later;
  later = record next: link end;
  lost = ^nowhere;                               { error: `nowhere` is not declared }
  hiding = record cell: cell end;                { error: used before its declaration }
  pointing = record colour: ^colour end;         { error: is a field, not a type }
  crowded = record a: char; a: real end;         { error: declared twice }
var scopes, total: integer;

procedure early;
const
  copy = limit;                                  { error: used before its declaration }
  limit = 5;
begin end;

procedure inner;
type
  reference = ^cell;
  cell = char;
var r: reference;
begin r^ := 'x' end;

procedure apart(c: colour);
type colour = (cyan, magenta);
begin c := red end;

function result(colour: integer): colour;
begin result := green end;

procedure clash(cell: cell);                     { error: used before its declaration }
begin end;

procedure again(n: integer);
var n: char;                                     { error: declared twice }
begin end;

procedure outer;
  procedure first;
  begin early end;                               { error: used before its declaration }
  procedure early;
  begin end;
begin first end;

begin
  totl := 1;                                     { error: `totl` is not declared }
  totl := totl + 1;
  total := colour;                               { error: is a type, not a value }
  limit := 3;                                    { error: is a constant, not a variable }
  total;                                         { error: is a variable, not a procedure }
  with missing do anything := 1                  { error: `missing` is not declared }
end.
