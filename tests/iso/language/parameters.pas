(* Variable parameters that overlap, and routines passed on through other routines. *)
program parameters(output);
type pair = record left, right: integer end;
var g: integer; p: pair; v: array [1..3] of integer;

procedure both(var a, b: integer);
begin
  a := 1; b := 2; g := g + a;
  write(a:2, b:2)
end;

procedure advance(var i, element: integer);
begin
  i := i + 1; element := 50
end;

function twice(function f(n: integer): integer; n: integer): integer;
begin
  twice := f(f(n))
end;

function square(n: integer): integer;
begin
  square := n * n
end;

procedure apply(function how(function f(n: integer): integer; n: integer): integer;
                procedure report(var p: pair; q: pair); step: integer);
var mine: pair;
  function add(n: integer): integer;
  begin
    add := n + step
  end;
begin
  mine.left := how(add, 1); mine.right := how(square, step);
  if step < 3 then apply(how, report, step + 1);
  report(p, mine)
end;

procedure collect(var total: pair; part: pair);
begin
  total.left := 10 * total.left + part.left; total.right := total.right + part.right
end;

begin
  g := 0; both(g, g); both(p.left, g); both(p.right, p.right); writeln(g:2);
  v[1] := 0; v[2] := 0; g := 1; advance(g, v[g]); writeln(v[1]:3, v[2]:2);
  p.left := 0; p.right := 0;
  apply(twice, collect, 1);
  writeln(p.left:4, p.right:4)
end.
