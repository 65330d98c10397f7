(* With checks off, arithmetic wraps in its type and a case may match nothing. *)
(* flags: --checks off *)
program wrapping;
var b: byte; w: word; i: integer; l: longint; turns: integer;
begin
  b := 250; turns := 0;
  repeat inc(b); inc(turns) until b = 0;
  w := 0; dec(w);
  i := maxint; i := i + 1;
  l := 2000000000; l := l + l;
  writeln(turns, ' ', w, ' ', i, ' ', -i, ' ', w * w, ' ', l);
  b := w; writeln(b);
  case turns of 1: writeln('never') end
end.
