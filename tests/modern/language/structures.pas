(* Structured results, typed constants, and memory seen as two types. *)
program structures;
type
  point = record x, y: integer end;
  digits = set of 0..99;
  overlay = record case boolean of true: (whole: word); false: (part: array [0..1] of byte) end;
const
  origin: point = (x: 3; y: 4);
  primes: digits = [2, 3, 5, 97];
  few: set of 0..15 = [1, 9];
  calls: integer = 0;
var p: point; o: overlay; table: array [1..4] of word; next: ^word; raw: ^byte;

function turned(p: point): point;
  procedure finish;
  begin
    turned.y := p.x
  end;
begin
  inc(calls);
  turned.x := -p.y;
  finish
end;

function around(n: integer): digits;
begin
  around := [n - 1..n + 1]
end;

function sum(var whole: word; var first, second: byte): word;
begin
  whole := 0; first := 1; second := 1;
  sum := whole
end;

begin
  p := origin; p := turned(turned(p));
  writeln(p.x, ' ', p.y, ' ', turned(p).x, ' ', calls);
  writeln(97 in around(96) * primes, ' ', around(2) <= primes, ' ', 9 in few, ' ', 8 in few);
  writeln(sum(o.whole, o.part[0], o.part[1]));
  next := @table[1]; inc(next, 2); next^ := 0;
  raw := pointer(next); raw^ := 2; inc(raw); raw^ := 2;
  writeln(table[3])
end.
