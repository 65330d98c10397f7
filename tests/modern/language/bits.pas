(* Sized integers, casts, and operators on bits. *)
program bits;
var b: byte; s: shortint; w: word; i: integer; l: longint; u: longword; count: integer;
begin
  b := 200; s := -100; w := 50000; i := -2; l := -100000; u := 4000000000;
  writeln(b + s, ' ', w + i, ' ', w div 7, ' ', w mod 7, ' ', l * b, ' ', u div 3, ' ', u mod 1000);
  writeln(w > i, ' ', b > s, ' ', l < w);
  writeln(byte(i), ' ', shortint(b), ' ', word(s), ' ', integer(w), ' ', word(l), ' ', longint(u));
  writeln(w and $FF0, ' ', w or 15, ' ', w xor $FFFF, ' ', not i, ' ', lo(w), ' ', hi(w));
  for count := 0 to 4 do write(w shr (4 * count), ' ', i shl (4 * count), ' ');
  count := 256;
  writeln(u shr 31, ' ', u shl 1, ' ', w shl count, ' ', i shr 1);
  inc(b, 55); dec(s, 28); inc(w); dec(l, w);
  writeln(b, ' ', s, ' ', w, ' ', l, ' ', sizeof(l), ' ', true xor (b = 255))
end.
