(* Checked arithmetic on bytes is exact, and unchecked arithmetic wraps in `integer`. *)
program byteproducts;
var
  a, b, c, zero: byte;
  s: shortint;
  i: integer;
  w: word;
  n: longint;
  long: longword;
  x: real;
  text: string[9];

procedure show(w: word);
begin write(w, ' ') end;

function area(a, b: byte): word;
begin area := a * b end;

begin
  a := 200 + paramcount; b := 201 + paramcount; c := 7 + paramcount; zero := paramcount;
  s := -100 + paramcount;
  {$R+,Q+}
  w := a * b; show(w);
  w := a * b + c; show(w);
  w := a * 256 + c; show(w);
  w := sqr(a); show(w);
  i := -200; w := a * b + i; show(w);
  w := 5; w := w + a * b; show(w);
  show(a * b);
  writeln(area(a, b));

  n := a * b * c; write(n, ' ');
  n := -(a * b); write(n, ' ');
  n := s * a * b; write(n, ' ');
  long := ((a * 256 + b) * 256 + c) * 256 + a; write(long, ' ');
  x := a * b; writeln(x:1:0, ' ', a * b / 2:1:0);

  i := a * b - 30000; write(i, ' ');
  c := a * b div 256; write(c, ' ');
  c := (a * b) shr 8; write(c, ' ');
  c := (not a) shr 4; write(c, ' ');
  writeln(hi(a * b), ' ', lo(a * b), ' ', a * b mod 1000, ' ', abs(zero - a * b), ' ', odd(a * b));

  str(a * b, text);
  write(a * b, ' ', text, ' ', a * b > 30000, ' ', a * b < i, ' ', a * b = b * a, ' ');
  case a * b div 2 of 20100: write('half ') end;
  writeln(a * b in [1..8], ' ', zero * b - 1, ' ', (zero * b - 2) shr 1, ' ', not (zero * b));

  {$Q-}
  w := a * b + c; show(w);
  {$R-}
  n := a * b; i := a * b;
  writeln(n, ' ', i, ' ', a * b, ' ', a * b div 256, ' ', a * b > 30000, ' ', hi(a * b))
end.
