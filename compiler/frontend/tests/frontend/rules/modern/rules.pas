program rules;
uses nothing;                                    { error: no unit called `nothing` }
const
  none = 1 div 0;                                { error: has no value }
  vast = $FFFFFFFF + 1;                          { error: out of range }
  small: byte = 256;                             { error: out of range }
  few: array [1..3] of byte = (1, 2);            { error: has 3 elements, but the list has 2 }
  list: integer = (1, 2);                        { error: only an array }
  point: record x: byte end = (y: 1);            { error: has no field `y` }
  log: text = 1;                                 { error: cannot contain a file }
type span = -1..$FFFFFFFF;                       { error: no integer type holds }
var
  l: longword; i: integer; p: pointer;
  far: word absolute $FFFF;                      { error: outside the target's address space }
  a: address;

procedure outside; external name '1st';          { error: a symbol is }
procedure early(a, b: integer); forward;
procedure early(b, a: integer); begin end;       { error: differs from the first }

begin
  l := l + i;                                    { error: both `longword` and negative }
  l := l + longword(i) + 1 + (l shl i);
  i := integer(1.5);                             { error: cannot cast }
  i := p^;                                       { error: a typed pointer }
  break;                                         { error: not inside a loop }
  for i := 1 to 2 do inc(i);                     { error: cannot be changed inside }
  case i of 1..5: ; 5..9: end;                   { error: same value }
  whatever(i)
end.
