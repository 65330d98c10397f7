(* The results of `not` and `shl` go into a type without a sign as their bits. *)
program bytebits;
const
  button = $10;
  others = not button;
  table: array [1..3] of byte = (not 1, others, not button xor 3);
  top: word = $C0 shl 8 or 1;
type nibble = 0..15;
var
  port, other, joy, high, low: byte;
  w: word;
  i: integer;
  long: longword;
  n: nibble;
  bytes: array [byte] of byte;

procedure show(b: byte);
begin write(b, ' ') end;

function inverse(b: byte): byte;
begin inverse := not b end;

begin
  port := $EF + paramcount; other := $0F; high := $C1 + paramcount; low := 2;
  joy := not port; show(joy);
  joy := (not port) or 3; show(joy);
  joy := not port xor other; show(joy);
  joy := not port and not other; show(joy);
  joy := not (port and other); show(joy);
  joy := (not port) + 1; show(joy);
  joy := other or not button; show(joy);
  joy := others; show(joy);
  show(not port);
  writeln(inverse(port));

  bytes[not port] := not other;
  n := not (port or $F3);
  writeln(bytes[16], ' ', n, ' ', ord(chr(not port)), ' ', table[1], ' ', table[2], ' ', table[3]);

  w := not port; write(w, ' ');
  w := high shl 8 or low; write(w, ' ');
  w := high shl 8 + low; write(w, ' ');
  w := low; inc(w, high shl 8); write(w, ' ');
  w := w or not port; write(w, ' ');
  long := longint(high) shl 24 or low;
  writeln(long, ' ', top);

  w := high shl 8 - 1; write(w, ' ');
  w := (high shl 8 or low) - $100 - other; write(w, ' ');
  high := $80; w := high shl 8 - low; writeln(w);
  high := $C1;

  (* A type with a sign keeps it. *)
  i := not port; write(i, ' ');
  i := high shl 8 or low; write(i, ' ');
  writeln(not port, ' ', others, ' ', not port = 16)
end.
