{ A reduced random program. A function that is left by a goto still returns, through a caller that
  relies on the range of its result. }
program random(input, output);
label 15;
var sum: word;
var zero: smallint;
procedure note(n: word);
begin
  sum := word(longint(word(sum shl 3) or (sum shr 13)) + n);
end;
function mix(n: word): word;
begin
  n := word(n shl 9) xor word(n shl 4) xor n xor 23505;
  mix := n xor (n shr 7);
end;
type t1 = -8972..-7973;
type t2 = array [shortint] of word;
type t3 = array [shortint] of word;
var g6: word;
var g8: t1;
var i10: shortint;
var g9: t2;
var i12: shortint;
var g11: t3;
function q16(a17: shortint; var a18: word; var a19: word; var a20: word; var a21: word): t1;
var result22: t1;
function q23(a24: shortint; var a25: word; var a26: word; var a27: word; var a28: word): t1;
  var result29: t1;
  begin
    result29 := -8038;
    q23 := result29;
    if (a19 <> 5) then goto 15;
  end;
var s34: t1;
var s35: t1;
begin
  result22 := -8545;
  q16 := result22;
  s35 := g8;
  s34 := q23(126, a21, g9[(-128)], a21, a21);
  note(word(s34));
  g9[(-7)] := word((s35 xor g8));
end;
function q36(a37: shortint; var a38: word; var a39: word; var a40: word; var a41: word): t1;
var l42: t1;
var result43: t1;
var s45: word;
var s46: t1;
var s47: word;
begin
  l42 := -8803;
  result43 := -8202;
  q36 := result43;
  s45 := a41;
  a39 := 2;
  l42 := (longint(((s45 xor a41) mod 1000)) - 8972);
  s47 := a40;
  s46 := q16((-95), a41, g9[(-128)], g9[(-128)], g6);
  note(word(s46));
  note(word((s47 xor a40)));
  q36 := l42;
end;
procedure q48(a49: word; a50: t1; a51: shortint; a52: word; var a53: t3; function a54(a55: shortint; var a56: word; var a57: word; var a58: word; var a59: word): t1);
var s63: t1;
var s64: word;
begin
  s64 := g6;
  s63 := a54((-128), a53[97], a53[97], a53[97], a53[97]);
  note(word(s63));
  g8 := (longint(((s64 xor g6) div 66)) - 8972);
end;
var v65: shortint;
var s66: boolean;
var i67: smallint;
begin
  zero := ord(eof) - 1;
  sum := 0;
  g6 := 1;
  g8 := -7973;
  for i10 := -128 to 127 do begin
    g9[i10] := mix(word(zero + 4501) xor word(word(i10) shl 0));
  end;
  for i12 := -128 to 127 do begin
    g11[i12] := mix(word(zero + 9310) xor word(word(i12) shl 0));
  end;
  v65 := -31;
  if (v65 = 54) then begin
    s66 := false;
  end else begin
    q48((v65 and 65535), ((zero and 511) - 8972), ((zero mod 256) - 128), word(zero), g11, q36);
    s66 := false;
  end;
  if s66 then begin
  end;
  q48(word(zero), (longint((g9[v65] and 511)) - 8972), (-77), 63624, g11, q16);
  15: ;
  for i67 := -3 to 2 do begin
    note(word(i67));
  end;
  writeln(sum);
end.
