(* A `string` argument may have less capacity than its parameter, which then reads none past it. *)
program shortarguments;
type s7 = string[7]; s3 = string[3]; holder = record s: s7 end;
var a: array [1..4] of s3; i: integer; kept: holder;

function same(s: s7): s7;
begin same := s end;

procedure keep(s: s7);
var own: holder;
begin own.s := s; write(own.s) end;

procedure nested(s: s7);
  procedure inner;
  var t: s7;
  begin t := s; write(t) end;
begin inner end;

procedure each(s: s7);
var t: array [1..7] of char; k: integer;
begin
  for k := 1 to 7 do t[k] := s[k];
  for k := 1 to length(s) do write(t[k])
end;

procedure moved(s: s7);
var t: s7;
begin move(s, t, sizeof(s)); write(t) end;

procedure first(t: array [low..high: integer] of char);
begin t[high] := t[1]; write(t[high]) end;

procedure conformed(s: s7);
begin first(s) end;

procedure packs(s: s7);
var t: packed array [0..7] of char;
begin pack(s, 0, t); write(t[1]) end;

begin
  for i := 1 to 4 do begin a[i][0] := #1; a[i][1] := chr(96 + i) end;
  i := 4 + paramcount;
  kept.s := same(a[i]); write(kept.s);
  keep(a[i]); nested(a[i]); each(a[i]); moved(a[i]); conformed(a[i]); packs(a[i]);
  keep('xy'); each(''); each('xy');
  writeln(' ', i = 4)
end.
