program strict(output);
label 1;
const n = 1 + 1; { error: expressions as constants }
var origin: integer; { error: declaring `origin` }
    x: real; { error: does not allow `real` }
    a: packed array [1..n] of char; { error: does not allow `packed` }
procedure leave(procedure p); { error: procedures and functions as parameters }
begin goto 1 end; { error: out of a routine }
begin
  x := 1.5; { error: real numbers }
  1: origin := $10 { error: written with `$` }
end.
