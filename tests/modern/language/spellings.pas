program spellings;
{ The smaller additions: numbers, characters, labels, directives and the limits of loops. }
(* except: O0 apart *)
label again;
{$I spellings.inc}
var wide: longword; n: integer; small: byte; // as far as the line goes { or not
begin
  writeln(%101, ' ', 16#fF, ' ', $10, #32'a'#$42, greeting);
  n := 0;
again:
  inc(n);
  case n of
    1..2: goto again
    otherwise write(n)
  end;
  for wide := 1 to n do write(wide:2);
  for wide := 1 to -n do write('never');
  for wide := n downto n - 1 do write(wide:2);
  wide := 1;
  for n := 0 to wide do write(n:2);
  n := 300;
  {$R-} small := n; {$R+}
  {$IFDEF INCLUDED} writeln(small:3) {$ELSE} writeln('missed') {$ENDIF}
end.
