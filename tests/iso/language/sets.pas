(* Set operators on sets of one, two, four and many bytes, and between them. *)
program sets(output);
type all = set of 0..255;
var
  one: set of 0..7; two: set of 0..15; three: set of 3..20; four: set of 0..31;
  many: set of 0..100; s, t: all;
  letters: set of char;
  i, low, high: integer; c: char;

procedure show(s: all);
var i: integer;
begin
  write('[');
  for i := -10 to 300 do
    if (i in s) and not (i - 1 in s) then write(i:1)
    else if (i in s) and not (i + 1 in s) then write('-', i:1, ' ')
    else if (i - 1 in s) and not (i in s) and not (i - 2 in s) then write(' ');
  write(']')
end;

procedure relate(a, b: all);
begin
  write(ord(a = b):2, ord(a <> b):1, ord(a <= b):1, ord(a >= b):1)
end;

begin
  low := 3; high := 12;
  one := [0, low, 7]; two := [low..high]; three := [low, 16..20]; four := [1, high..31];
  many := [low * 30, 100, 7..9];
  show(one); show(two); show(three); show(four); show(many); writeln;

  show(one + two); show(two - one); show(four * three); show(many * two + one); writeln;
  s := four; four := two; two := one; show(s); show(four); show(two); writeln;
  one := four * [0..7]; two := s - [16..255]; three := many * [0..20] + [high];
  show(one); show(two); show(three); writeln;

  s := []; t := [0..255];
  for i := 1 to 5 do begin s := s + [50 * i]; t := t - [51 * i, 0] end;
  show(s); show(t); writeln;
  s := t - s; t := [high..low]; show(s * [95..105]); show(t);
  t := [low..low] + [high..20 * high] - [high + 1..200]; show(t); writeln;

  relate([], []); relate([1], [1, 200]); relate([1, 200], [200]); relate([1], [2]);
  writeln(ord(one = [3..7]):2, ord(two >= [high]):1, ord(two <= [high]):1, ord(many <> one):1,
          ord([low] <= four):1, ord(one - four = []):1, ord(many * [high..255] = [90, 100]):1);

  for i := -1 to 33 do write(ord(i in one) + 2 * ord(i in two) + 4 * ord(i in four - [5]):1);
  writeln;
  for i := -2 to 16 do write(ord(i in [low, high..14, 0]):1);
  writeln(ord(256 + low in one):2, ord(low - 256 in [3]):1);

  letters := ['a', 'e', 'i', 'o', 'u'];
  for c := 'a' to 'z' do
    if c in letters + ['y'] then write(c)
    else if c in ['b', 'd', 'f', 'h', 'k', 'm', 'p', 'r', 't', 'w'..'z'] then write('+')
    else write('.');
  writeln
end.
