(* Integers of each type are written and read back at the edges of their digits and ranges. *)
program decimals;
var f: text; w: word; i: integer; l: longint; u: longword; b: byte; s: shortint;
begin
  rewrite(f);
  writeln(f, '0 9 10 10000 32767 32768 42767 42768 60001 65535');
  writeln(f, '-32768 -10000 -1 32767');
  writeln(f, '-2147483648 -1000000000 999999999 2147483647');
  writeln(f, '2147483648 3147483648 4294967295');
  writeln(f, '255 -128');
  reset(f);
  repeat read(f, w); write(w, w:6, '|') until eoln(f);
  writeln;
  repeat read(f, i); write(i, i:7, '|') until eoln(f);
  writeln;
  repeat read(f, l); write(l, l:12, '|') until eoln(f);
  writeln;
  repeat read(f, u); write(u, u:11, '|') until eoln(f);
  writeln;
  read(f, b, s);
  writeln(b, s:5, b:i - maxint - maxint - 1)
end.
