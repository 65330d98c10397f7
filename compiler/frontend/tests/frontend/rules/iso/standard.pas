program standard(output, data,
  absent);                                       { error: not declared as a variable }
type
  shape = (circle, square);
  figure = record case shape of circle: (); square: (case Boolean of true, false: ()) end;
var
  data: file of integer; f: ^figure; i: integer; b: Boolean; s: shape;
  loose: array [1..9] of char; tight: packed array [1..3] of char;
  numbers: array [1..9] of integer;
begin
  read(i);                                       { error: must name `input` }
  readln;
  write(output);                                 { error: at least one item }
  write(s);                                      { error: a number, char, Boolean or string }
  write(i:2:1);                                  { error: only a real }
  write(i:1.0);                                  { error: expected `integer` }
  write(data, i:2);                              { error: only a file of type `text` }
  write(data, 'c');                              { error: expected `integer` }
  writeln(data);                                 { error: a file of type `text` }
  read(output, b);                               { error: a char, integer or real variable }
  b := eoln(data);                               { error: a file of type `text` }
  reset(i);                                      { error: expected a file }
  new(f, square, true);
  new(f, circle, true);                          { error: no variant part }
  new(f, 1);                                     { error: expected `shape` }
  dispose(i);                                    { error: a typed pointer }
  pack(loose, 1, tight); unpack(tight, loose, 1);
  pack(tight, 1, tight);                         { error: not packed }
  pack(numbers, 1, tight);                       { error: must have the same type }
  i := trunc(i);                                 { error: expected a real }
  i := succ(1.0);                                { error: an ordinal type }
  b := odd('a');                                 { error: an integer }
  i := abs(b)                                    { error: a number }
end.
