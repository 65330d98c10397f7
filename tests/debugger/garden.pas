{ Variables of every kind, in every kind of home, for the debugger's tests. }
(* only: command *)
program garden(output);
type
  colour = (red, green, blue);
  link = ^plant;
  plant = record
    name: string[8];
    next: link;
    case flowers: boolean of
      true: (shade: colour);
      false: (height: real)
  end;
  row = array [1..3] of integer;
var
  first: link;
  beds: array [colour] of row;
  letters: set of char;
  code: packed array [1..4] of char;
  unread: longint;
  i: integer;

function sum(var values: array [low..high: integer] of integer; weights: row): integer;
var k, total: integer;
begin
  total := 0;
  for k := low to high do
    total := total + values[k] * weights[k];
  sum := total
end;

procedure grow(depth: integer);
var own: row; shared: integer;
  procedure water(amount: byte);
  begin
    shared := shared + amount
  end;
begin
  own[1] := depth; own[2] := -depth; own[3] := 0;
  shared := 100 * depth;
  if depth > 1 then
    grow(depth - 1)
  else
    water(7);
  own[3] := shared
end;

begin
  new(first); new(first^.next);
  with first^ do begin name := 'rose'; flowers := true; shade := blue end;
  with first^.next^ do begin name := 'it''s'; next := nil; flowers := false; height := 1.5 end;
  letters := ['a'..'c', 'x']; code := 'ab'#9'c'; unread := -70000;
  for i := 1 to 3 do
    beds[green, i] := 10 * i;
  i := 2;
  write('sum ');
  write('is ');
  writeln(sum(beds[green], beds[green]):1);
  grow(3)
end.
