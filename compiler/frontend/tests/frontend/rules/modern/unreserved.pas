{ No word that the dialect adds is reserved. }
program unit;
const uses = 1; otherwise = 2;
var
  shl, xor: integer;
  external, absolute, implementation: integer;
  name: char;

procedure break(forward: integer); begin write(forward) end;

begin
  shl := uses; xor := shl shl shl xor shl;
  external := xor; absolute := external; implementation := absolute; name := 'a';
  case implementation of otherwise: write(name) otherwise break(1) end
end.
