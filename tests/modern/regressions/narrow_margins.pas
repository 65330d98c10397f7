{ Code that is one careless condition away from being compiled wrongly, in shapes that random
  programs seldom take. The input keeps the values from being known. }
program margins;
{$Q-}
type
  wide = -30000..30000;
  bytes = array [0..255] of byte;
  headed = record tag: word; items: bytes end;
var
  one, last, i: byte;
  low, high: wide;
  large, small, counter: integer;
  first, second: headed;

function sum(var r: headed): word;
var i: byte; total: word;
begin
  total := 0;
  for i := 0 to 255 do total := total * 3 + r.items[i];
  sum := total
end;

function item(var r: headed; at, depth: byte): byte;
begin
  if depth > 0 then item := item(r, at, depth - 1) xor item(first, 0, 0) else item := r.items[at]
end;

function below(a, b: wide; depth: byte): boolean;
begin
  if depth > 0 then below := not below(b, a, depth - 1) else below := a < b
end;

{ The last byte is tested after the pointer has been stepped past it. }
function span(p: pointer; depth: byte): word;
var q: ^byte; value: byte;
begin
  if depth > 0 then span := span(p, depth - 1) + span(p, 0)
  else
  begin
    q := p;
    repeat value := q^; inc(q) until value = 0;
    span := q^
  end
end;

procedure gaps(n: byte);
begin
  case n of
    0..40: write('a');
    42..90: write('b');
    92..200: write('c')
  else write('-')
  end
end;

procedure bump(times: byte);
begin
  if times > 0 then begin bump(times - 1); counter := counter * 2 + times end
end;

function before: integer;
var kept: integer;
begin
  kept := counter; bump(one); before := kept
end;

procedure signs(a, b: integer);
var difference: integer;
begin
  difference := a - b;
  if difference > 0 then write('+') else write('.');
  difference := a + a;
  if difference <= 0 then write('-') else write('.')
end;

function nonzero(var r: headed; count: byte): byte;
var p: ^byte; value, found: byte;
begin
  p := @r.items; found := 0;
  repeat
    value := p^ and 3; inc(p);
    if value <> 0 then inc(found);
    dec(count)
  until count = 0;
  nonzero := found
end;

begin
  read(one, last, low, high, large, small);
  for i := 39 to 43 do gaps(i * one);
  for i := 90 to 92 do gaps(i * one);
  writeln;

  for i := 0 to 255 do first.items[i] := i xor one;
  for i := 0 to 255 do second.items[i] := 0;
  for i := 0 to last do second.items[i] := first.items[i];
  writeln(sum(second), ' ', item(second, last, one), ' ', item(first, last - one, 0));
  writeln(nonzero(first, last), ' ', nonzero(second, one + 8));
  for i := 0 to 199 do first.items[i + 1] := first.items[i];
  for i := 199 downto 0 do second.items[i] := second.items[i + 1];
  writeln(sum(first), ' ', sum(second));

  for i := 0 to 255 do second.items[i] := byte(i + 250 * one);
  writeln(span(@second.items, one));
  for i := 199 downto 0 do second.items[i + 1] := second.items[i];
  writeln(sum(second));

  writeln(below(low, high, one), ' ', below(high, low, one), ' ', below(low, high, 0));
  counter := one;
  writeln(before, ' ', before, ' ', counter);
  signs(large, small); signs(small, large);
  writeln
end.
