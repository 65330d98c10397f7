(* Mixed arithmetic, and trunc and round at their edges. *)
program realfunctions(output);
var x: real; i: integer; small: 0..255;
begin
  for i := -5 to 5 do write(round(i / 2):3);
  writeln;
  for i := -5 to 5 do write(trunc(i / 2):3);
  writeln;
  x := 0.49999997;
  writeln(round(x):2, round(-x):2, round(32766.5):6, trunc(32767.5):6, round(-32766.5):7);
  small := 200; i := -3; x := small;
  writeln(x / i:8:3, x * i + 0.25:8:2, abs(i * 1.5):4:1, sqr(x):8:1, sqrt(x + 25):5:1);
  writeln(ord(x = small):2, ord(i < x):2, ord(-x >= i):2, ord(x - 200 <> 0):2);
  writeln(sin(x - x):4:1, cos(x - x):4:1, exp(ln(x)):7:2, arctan(x):7:3)
end.
