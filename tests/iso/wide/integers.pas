(* 32-bit integers in arithmetic, loops, indices, case labels and text. *)
(* flags: --integer 32 *)
program integers(input, output);
var a, b, i: integer; far: array [99998..100001] of integer; s: set of 0..40;
begin
  read(a, b);
  writeln(a:1, b:12, maxint);
  writeln(a div 65537:1, a mod 65537:6, b div 1000:9, b mod 1000:4, sqr(a div 50000):11, abs(b):11);
  for i := 99998 to 100001 do far[i] := i * 20000;
  for i := maxint - 1 to maxint do write(far[i - maxint + 100001]:11);
  writeln;
  for i := 1 to 3 do
    case 65536 * i + 1 of 1: write('?'); 65537: write('a'); 131073: write('b'); 196609: write('c') end;
  s := [1, 40]; i := 65537;
  writeln(ord(i in s):2, ord(i - 65536 in s):2, trunc(i * 2.0):7, round(-i / 2):7, 'x':i - 65535)
end.
