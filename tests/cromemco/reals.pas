(* Reals and doubles, with their extreme values. *)
(* except: -Os unchecked apart *)
program reals;
var x, zero, infinity, nan: real; d: double; i: integer;
begin
  x := 465880; d := 1D0 / 3;
  writeln(x, -x:10, x:3, x:10:1, d:22, d:8:5, 1.5d200:12, 0.0);
  d := 0.1; writeln(d = 0.1D0, d = 0.1, 1 < d, 7 / 2:4:1, sqrt(2D0):18:15);
  zero := 0; infinity := 1 / zero; nan := zero / zero; x := 1e30;
  writeln(infinity:4, -infinity:5:1, nan:3, x * x:0, infinity - infinity:2, 1 / infinity:4:1, 1e-30 / x:4:1);
  d := 1d300; x := d;
  writeln(x:2, d * d:2, -d * d:3:1, exp(100.0):2, exp(1d3):2, sqrt(nan):2, exp(88.72283):12, exp(709.782712893384d0):12);
  writeln(nan = nan, nan <> nan, nan < 1, nan >= 1, infinity > 1e38, zero = -zero);
  x := -2.5; d := 32767.4d0;
  writeln(trunc(x), round(x), trunc(d), round(d + 1), trunc(x * 1e9), round(nan), trunc(-32768.9d0));
  for i := -1 to 1 do write(pwroften(38 * i):10);
  writeln;
  read(x, d); writeln(x:6:1, d:10);
  {$I-} read(x); i := ioresult; {$I+} writeln(i:1, x:4:1);
  readln; read(x); writeln(x:3)
end.
