(* A local that holds a copy has an address of its own. *)
program copies;
type r = record a, b, c, d, e, f: integer end;
var t: array [1..20] of r; i: integer; saved: ^r;

function lagging(n: integer): integer;
var cur: r; p: ^r; i, s: integer;
begin
  p := nil; s := 0;
  for i := 1 to n do
  begin
    cur := t[i];
    if p <> nil then s := s + p^.a;
    p := @cur
  end;
  lagging := s
end;

procedure save(var x: r; depth: integer);
begin
  if depth > 0 then save(x, depth - 1) else saved := @x
end;

function savedelsewhere(n: integer): integer;
var cur: r; i, s: integer;
begin
  saved := nil; s := 0;
  for i := 1 to n do
  begin
    cur := t[i];
    if saved <> nil then s := s + saved^.a;
    save(cur, i)
  end;
  savedelsewhere := s
end;

function same(var x, y: r; depth: integer): boolean;
begin
  if depth > 0 then same := same(y, x, depth - 1) else same := @x = @y
end;

function comparedelsewhere(n: integer): boolean;
var cur: r;
begin
  cur := t[n];
  comparedelsewhere := same(cur, t[n], n)
end;

function compared(n, m: integer): boolean;
var cur: r;
begin
  cur := t[n];
  compared := @cur = @t[m]
end;

begin
  for i := 1 to 20 do t[i].a := i;
  read(i);
  writeln(lagging(20), ' ', lagging(i));
  writeln(savedelsewhere(20), ' ', savedelsewhere(i));
  writeln(comparedelsewhere(i), ' ', comparedelsewhere(i + 1));
  writeln(compared(i, i * i div 3), ' ', compared(3, i))
end.
