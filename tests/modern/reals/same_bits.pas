{ The standard functions give the same bits in Pascal and in assembly, and at every level. Their
  accuracy is tested in tests/arithmetic. }
(* except: apart O0 unchecked *)
program samebits;
{$Q-,R-}

var
  sum: longword;
  i: integer;
  x: single;

procedure absorb(x: single);
var
  both: record
    case boolean of
      false: (number: single);
      true: (bits: longword)
  end;
begin
  both.number := x;
  sum := sum shl 5 + sum + both.bits
end;

begin
  sum := 0;
  for i := -60 to 60 do
  begin
    x := longint(i) * i * i / 170 + i * 0.3927;
    absorb(sin(x));
    absorb(cos(x));
    absorb(arctan(x));
    absorb(ln(abs(x) + 0.001))
  end;
  writeln(sum)
end.
