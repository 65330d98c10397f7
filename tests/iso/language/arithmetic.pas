(* Integer operators on every combination of signs, and the ordinal functions. *)
program arithmetic(output);
type colour = (red, green, blue);
var
  a, b: integer; small: 0..255; tiny: -128..127; offset: 1000..1010;
  c: colour; letter: char;

procedure divide(a, b: integer);
begin
  write(a div b:7);
  if b > 0 then write(a mod b:6)
end;

begin
  for a := -1 to 1 do
  begin
    for b := 1 to 3 do divide(a * 29999, b * b * 7);
    divide(a * 100, -7);
    writeln
  end;
  divide(maxint, 1); divide(-maxint, -1); divide(-maxint, maxint); divide(-8, 8); writeln;

  small := 255; tiny := -128; offset := 1010;
  writeln(small + small:6, small * 128:6, tiny * 255:7, small - offset:6, -tiny:5, tiny div 3:4,
          tiny mod 5:2, small div 16:3, offset mod 256:4);
  writeln(ord(small > tiny):2, ord(tiny < offset):2, ord(small = 255):2, ord(tiny = 128):2);

  a := -181;
  writeln(abs(a):4, abs(-a):4, sqr(a):6, ord(odd(a)):2, ord(odd(a + 1)):2, succ(a):5, pred(a):5);
  c := green; letter := 'y';
  writeln(ord(succ(c)):2, ord(pred(c)):2, succ(letter):2, pred(letter):2, ord(letter):4,
          chr(ord(letter) - 32):2, ord(chr(small)):4, ord(succ(false)):2);
  writeln(2 + 3 * 4 - 10 div 3:3, -a mod 7:3, (-a) mod 7:3, a - a - a:4)
end.
