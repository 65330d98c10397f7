program types(output);
const
  letter = -'a';                                 { error: expected a number }
  large = 32768;                                 { error: larger than the largest integer }
  huge = 1e39;                                   { error: larger than the largest real }
type
  backwards = 5..1;                              { error: lower bound is above }
  mixed = 'a'..9;                                { error: expected `char`, found `integer` }
  fractions = 1.0..2.0;                          { error: expected an ordinal type }
  grid = array [real] of char;                   { error: expected an ordinal type }
  numbers = set of integer;                      { error: from 0 to 255 }
  vast = array [1..1000, 1..1000] of char;       { error: limit of 65535 bytes }
  log = record lines: text end;
  logs = file of log;                            { error: cannot contain files }
  shape = (circle, square, line);
  small = 1..2;
  partial = record
    case shape of                                { error: needs a variant }
      circle, square: ()
  end;
  excess = record
    case small of
      1, 2: ();
      3: ()                                      { error: not a value of the tag's type }
  end;
  repeated = record
    case Boolean of
      true, false: ();
      true: ();                                  { error: same value }
  end;
var
  a: array [1..2] of char;
  b: array [1..2] of char;
  name: packed array [1..4] of char;
  one: packed array [1..1] of char;
  loose: set of shape;
  tight: packed set of shape;
  first, second: log;
  i: integer;
  p: ^integer;
  q: ^integer;
  broken: backwards;
begin
  a := b;                                        { error: expected `array [1..2] of char` }
  a := 'ab';                                     { error: found a string of 2 }
  name := 'abc';                                 { error: expected a string of 4 }
  one := 'a';                                    { error: found `char` }
  loose := [circle]; tight := [circle] + [line];
  loose := tight;                                { error: found `packed set of shape` }
  tight := loose + [circle];                     { error: found `set of shape` }
  loose := [circle, 1];                          { error: expected `shape` }
  first := second;                               { error: cannot be assigned }
  i := 1.5;                                      { error: found `real` }
  i := 4 / 2;                                    { error: found `real` }
  p := q;                                        { error: expected `^integer` }
  p := nil;
  if p < p then;                                 { error: `<` does not apply }
  if loose < loose then;                         { error: `<` does not apply }
  if a = a then;                                 { error: `=` does not apply }
  if 1 in loose then;                            { error: `in` does not apply }
  if i then;                                     { error: expected `Boolean` }
  i := i[1];                                     { error: expected an array }
  i := i^;                                       { error: a typed pointer or a file }
  first.line := 1;                               { error: has no field `line` }
  a['x'] := 'y';                                 { error: expected `integer` }
  broken := broken + letter * large
end.
