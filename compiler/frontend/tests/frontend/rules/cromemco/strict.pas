program strict(data);
type
  line = packed array [1..4] of char;
  wide = array [integer] of boolean; { error: (error 113) }
  any = string; { error: (error 33) }
const twice = 2; { error: (error 22) }
  sum = twice + 1; { error: (error 24) }
var
  data: text; { error: (error 100) }
  l: line;
  chars: array [1..4] of char;
  r: packed record n: integer end;
  s: string[4];
  i, uses: integer; { error: declaring `uses` }
function whole: line; begin whole := l end; { error: (error 118) }
procedure change(var n: integer); forward;
procedure change(var n: integer); { error: (error 116) }
begin for i := 1 to 2 do n := 0 end; { error: (error 172) }
procedure open(a: array [low..high: integer] of char); begin end; { error: conformant arrays }
begin
  reset(data); { error: (error 38) }
  pack(chars, 1, l); { error: (error 306) }
  fillchar(l, 4, ' '); { error: (error 163) }
  change(r.n); { error: (error 165) }
  s := l; { error: (error 144) }
  i := i shl 1; { error: `shl`, `shr` and `xor` }
  case i of 1: else end { error: `else` in `case` }
end.
more { error: (error 17) }
