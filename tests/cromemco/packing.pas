(* Packed and padded values as they pass through parameters, files and the heap. *)
(* except: -O0 -Os unchecked apart *)
program packing;
type
  odd3 = packed array [1..3] of char;
  mixed = packed record a: 0..3; s: -8..7; c: char; e: (x, y, z) end;
  members = set of 0..23;
var
  three: odd3;
  names: array [1..2] of string[2];
  chars: file of char;
  sets: file of members;
  t: text;
  p: ^mixed;
  c: char;
  many: packed array [1..70000] of boolean;
  n: longint;

procedure spell(var a: packed array [low..high: integer] of char);
var k: integer;
begin for k := low to high do write(a[k]) end;

procedure star(a: odd3);
begin a[1] := '*'; write(a) end;

function sum(r: mixed): integer;
begin sum := r.a + r.s + ord(r.e) end;

{ The record starts with no value, and its fields are set one at a time. }
procedure fresh;
var r: mixed; k: integer;
begin
  for k := 0 to 2 do begin r.a := 0; r.s := -k; r.e := z; write(sum(r):2) end;
  writeln
end;

begin
  three := 'abc'; spell(three); star(three); star('lit'); write(three); fresh;
  names[1] := 'ab'; names[2] := names[1]; names[2][1] := 'x'; writeln(names[1], names[2]);
  rewrite(chars); write(chars, 'a', 'b'); reset(chars); read(chars, c); writeln(c, chars^);
  rewrite(sets); write(sets, [0, 23], [5]); reset(sets); write(23 in sets^); get(sets); writeln(sets^ = [5]);
  rewrite(t); writeln(t, '3 -5 q'); reset(t);
  new(p); read(t, p^.a, p^.s, c, p^.c); writeln(p^.a:1, p^.s:3, p^.c);
  for n := 65530 to 65545 do many[n] := odd(n);
  writeln(many[65537], many[65538], sizeof(many))
end.
