program warnings;
{$X+}                                            { warning: directive is unknown }
label 1;                                         { warning: marks no statement }
const spare = 1;                                 { warning: never used }
type
  idle = char;                                   { warning: never used }
  colour = (red, green);
var
  unused: colour;                                { warning: never used }
  forgotten: integer;

procedure dormant; begin end;                    { warning: never used }
function empty: integer; begin end;              { warning: never set }
procedure fill(var n: integer); begin n := 0 end;

procedure reads(ignored: integer);
var early, sum, count, previous, filled, i: integer; digit: 0..9; a: array [1..2] of char;
begin
  write(early);                                  { warning: `early` is read before it is set }
  write(early); early := 1;
  for i := 1 to 9 do
  begin
    sum := sum + i;                              { warning: `sum` is read before it is set }
    if odd(i) then inc(count);                   { warning: `count` is read before it is set }
    if i > 1 then write(previous);
    previous := i
  end;
  fill(filled); write(filled, sizeof(digit));
  write(forgotten);                              { warning: `forgotten` is read before it is set }
  digit := 10;                                   { warning: 10 is outside the range 0..9 }
  a[3] := 'x';                                   { warning: 3 is outside the range 1..2 }
  i := i div 0;                                  { warning: divides by zero }
  write(1 shl 20)                                { warning: this gives 0 }
end;

begin reads(empty) end.
