{ The program and two handlers all use str, val, ioresult and a goto out of a routine, and one of
  the handlers writes. The test interrupts them as it does reentry.pas. }
(* only: command *)
program scratch(output);

var
  seed: integer absolute {$IFDEF CPU68000} $7000 {$ELSE} $3000 {$ENDIF};
  served, urgent, wrong: word;
  digits, fraction: string[8];
  number, fault, bad, steps: integer;
  x: real;

{ Gives n, by way of a goto and of a call that might have ended in one. }
function escaped(n: integer): integer;
label 1;
  procedure step(last: boolean);
  begin
    if last then goto 1
  end;
begin
  step(n < 0);
  escaped := n;
  step(n >= 0);
  escaped := -1;
1:
end;

procedure whole(n: integer);
var s: string[3]; back, code: integer;
begin
  str(n, s);
  val(s, back, code);
  if (back <> n) or (code <> 0) or (escaped(n) <> n) or (ioresult <> 0) then wrong := 1
end;

procedure fractional;
var s: string[5]; back: real; code: integer;
begin
  str(sqrt(seed - 1227.75):1:1, s);
  val(s, back, code);
  if (s <> '2.5') or (back <> 2.5) then wrong := 2
end;

procedure often; interrupt 'irq';
begin
  served := served + 1;
  whole(served and 7);
  if served mod 127 = 0 then fractional;
  if served mod 256 = 0 then write('.')
end;

procedure seldom; interrupt {$IFDEF CPU68000} 'level7' {$ELSE} 'nmi' {$ENDIF};
begin
  urgent := urgent + 1;
  whole(42)
end;

begin
  served := 0; urgent := 0; wrong := 0;
  seed := 1234;
  asm {$IFDEF CPU68000} move #$2000,sr {$ELSE} cli {$ENDIF} end;
  str(-seed, digits);
  val('12x', number, bad);
  val(copy(digits, 2, 4), number, fault);
  str((seed - 1229) / 4:1:2, fraction);
  val(fraction, x, fault);
  steps := escaped(seed - 1227);
  asm {$IFDEF CPU68000} move #$2700,sr {$ELSE} sei {$ENDIF} end;
  writeln;
  writeln(digits, ' ', number:1, ' ', bad:1, ' ', fraction, ' ', x = 1.25, ' ', fault:1, ' ', steps:1);
  writeln(wrong:1, ' ', served:1, ' ', urgent:1)
end.
