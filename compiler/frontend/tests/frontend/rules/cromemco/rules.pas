program rules;
type
  toomany = set of 0..2032; { error: from 0 to 2031 (error 301) }
  toolong = string[256]; { error: (error 302) }
var
  bits: packed array [1..8] of boolean;
  line: packed array [1..4] of char;
  t: text;
  raw: file;
  p: ^integer;
  i: integer;
procedure flip(var b: boolean); begin end;
procedure upper(var c: char); begin end;
procedure each(var a: packed array [low..high: integer] of boolean); begin end;
procedure inner;
begin exit(flip) end; { error: (error 176) }
begin
  flip(bits[1]); { error: (error 165) }
  upper(line[1]); { error: (error 165) }
  each(bits); { error: expected `packed array }
  p := @bits[2]; { error: has no address (error 163) }
  p := @writeln; { error: (error 170) }
  fillchar(bits[2], 1, 0); { error: has no address }
  reset(t, 'name', quickly); { error: (error 173) }
  close(t, keep); { error: (error 174) }
  close(i); { error: (error 175) }
  seek(t, 1); { error: not text (error 123) }
  get(raw); { error: an untyped file has no components }
  write(raw, 1); { error: an untyped file has no components }
  i := blockread(t, line, 1); { error: expected an untyped file }
  i := call('x', input, output, line, 0); { error: an array of pointers to strings }
  i := trunc(i); { error: (error 122) }
  mark(i); { error: (error 123) }
  read(bits[1]); { error: (error 148) }
  i := 2147483648; { error: (error 12) }
  i := 5. + 1; { error: (error 11) }
  i := unknown { error: (error 102) }
end.
