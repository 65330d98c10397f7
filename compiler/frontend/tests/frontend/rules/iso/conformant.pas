program conformant(output);
type digit = 0..9;
var
  short: array [1..3] of integer;
  long: array [1..30] of integer;
  reals: array [1..3] of real;
  letters: array [char] of integer;
  table: array [1..2, 'a'..'b'] of integer;

procedure show(s: packed array [l..h: integer] of char);
begin
  write(s);                                      { error: a number, char, Boolean or string }
  l := 1;                                        { error: the bound of a conformant array }
  show(s)                                        { error: cannot be passed by value }
end;

procedure both(var a, b: array [l..h: digit] of integer);
begin a := b; both(b, a) end;

procedure rows(var t: array [l..h: integer; first..last: char] of integer);
begin t[l] := t[h]; rows(t) end;

begin
  show('any length');
  show(short);                                   { error: expected `packed array [l..h: integer] of char` }
  both(short, short);
  both(short, long);                             { error: must have the same type }
  both(long, long);                              { error: found `array [1..30] of integer` }
  both(reals, reals);                            { error: found `array [1..3] of real` }
  both(letters, letters);                        { error: found `array [char] of integer` }
  rows(table);
  rows(short)                                    { error: found `array [1..3] of integer` }
end.
