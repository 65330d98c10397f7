(* The sizes and the packing of Appendix E, seen through variants, and sets of every size. *)
(* except: unchecked merged *)
program storage;
type
  mixed = packed record a: 0..7; b: char; c: 0..3; d: boolean; e: 0..3 end;
  twowords = packed record a: 0..4095; b: char end;
  twobytes = packed record a, b: 0..63 end;
  signed = packed record a: -1024..1023; b: 0..7 end;
  tagged = packed record case kind: boolean of false: (n: -4..3; m: 0..511); true: (w: integer) end;
  holder = packed record a: 0..7; s: set of 0..7; b: 0..7; big: longint end;
  loose = record flag: boolean; n: integer; other: boolean end;
  flags = packed array [1..12] of boolean;
  pair = 0..3;
  pairs = packed array [3..8] of pair;
  nibbles = packed array [0..2] of 0..7;
  octets = packed array [0..1] of 0..255;
  odd3 = packed array [1..3] of char;
  tiny = -128..127;
  octet = 0..255;
  half = 0..65535;
  days = set of 1..366;
  huge = set of 0..2031;
  word16 = set of 0..15;
var
  v: record
    case integer of
      0: (w: array [0..1] of integer);
      1: (b: octets);
      2: (m: mixed); 3: (tw: twowords); 4: (tb: twobytes); 5: (s: signed); 6: (t: tagged);
      7: (f: flags); 8: (p: pairs); 9: (n: nibbles);
      10: (s16: word16); 11: (s32: set of 0..31); 12: (l: longint); 13: (truth: boolean)
  end;
  sieve: packed array [-300..2000] of boolean;
  signs: packed array [1..5, 1..3] of -2..1;
  i, j: integer;

procedure words;
begin write(v.w[0]:7, v.w[1]:2); v.l := 0 end;

procedure bytes;
begin write(v.b[0]:4, v.b[1]:4); v.l := 0 end;

procedure sizes;
var names: array [1..2] of odd3; title: string[80];
begin
  writeln(sizeof(boolean):2, sizeof(tiny):2, sizeof(octet):2, sizeof(char):2, sizeof(half):2,
    sizeof(longint):2, sizeof(real):2, sizeof(double):2, sizeof(loose):2, sizeof(names):2, sizeof(title):3);
  writeln(sizeof(mixed):2, sizeof(twowords):2, sizeof(twobytes):2, sizeof(signed):2, sizeof(holder):2,
    sizeof(flags):2, sizeof(pairs):2, sizeof(nibbles):2, sizeof(days):3, sizeof(huge):4, sizeof(sieve):4);
  names[1] := 'abc'; names[2] := 'abd'; writeln(names[1], names[2], names[1] < names[2])
end;

procedure records;
var m: mixed; h: holder;
begin
  v.l := 0;
  v.m.a := 1; words; v.m.b := chr(1); words; v.m.d := true; words;
  v.tw.a := 1; v.tw.b := chr(2); words; v.tb.a := 1; v.tb.b := 2; words; v.s.a := -1; words;
  v.t.kind := false; v.t.n := -1; v.t.m := 1; words; writeln;
  with m do
    for i := 0 to 3 do
    begin
      a := 7 - i; b := chr(200 + i); c := i; d := odd(i); e := 3 - i;
      write(a:2, ord(b):4, c:2, d:6, e:2)
    end;
  writeln;
  v.s.a := -1024; v.s.b := 5; write(v.s.a:1, v.s.b:2);
  h.a := 5; h.s := [1, 7]; h.b := 6; h.big := 70000; writeln(h.a:2, 7 in h.s, h.b:2, h.big);
  v.b[0] := 9; writeln(v.truth:6); v.l := 0
end;

procedure arrays;
var wide: array [0..9] of pair; text: array [1..4] of char; tight: odd3; p: pairs;
begin
  v.f[1] := true; v.f[8] := true; v.f[10] := true; bytes;
  v.p[4] := 3; v.p[8] := 1; bytes; v.n[0] := 5; v.n[1] := 6; v.n[2] := 7; bytes; writeln;
  for i := -300 to 2000 do sieve[i] := i mod 7 = 0;
  j := 0;
  for i := -300 to 2000 do j := j + ord(sieve[i]);
  for i := 1 to 15 do signs[(i + 2) div 3, i mod 3 + 1] := i mod 4 - 2;
  writeln(j:1, signs[1, 2]:3, signs[2, 2]:3, signs[5, 1]:3);
  for i := 0 to 9 do wide[i] := i mod 4;
  pack(wide, 1, p); unpack(p, wide, 4);
  for i := 0 to 9 do write(wide[i]:1);
  tight := 'xyz'; text[1] := 'w'; unpack(tight, text, 2); pack(text, 1, tight); writeln(tight:4)
end;

procedure list(s: huge);
var n: integer;
begin
  for n := -1 to 2032 do if n in s then write(n:1, ' ');
  writeln
end;

procedure sets;
var h: huge; d: days; few: word16; one: set of 0..7; letters: set of char;
begin
  v.s16 := [0, 9]; words; i := 17; v.s32 := [1, i]; writeln(v.l); v.l := 0;
  i := 255; j := 2031;
  h := [0, i..i + 2, j] + [1000]; list(h);
  d := h * [1..366] + [366, i div 2] - [i + 1]; list(d);
  i := 9; few := [3, i..i + 2]; one := few * [0..7]; letters := ['a'..'c', chr(200)];
  h := one; h := h + few - [10] + [j - 2..j]; list(h);
  few := h * [0..15] - [i]; list(few);
  writeln(d <= h, few <= h, h >= [j], [i] = [9], [j] = few, d <> [], 'b' in letters, 300 in [i, j..j]);
  for i := 295 to 305 do write(ord(i in [3, 7, 11, 15, 19, 23, 296, 298, 301..303]):1);
  writeln
end;

begin sizes; records; arrays; sets end.
