program machine_code;
const
  greeting = 'hello';
type
  pair = record first, second: byte end;
var
  both: pair;
  where: pointer;

procedure tick; interrupt 'irq';
begin
end;

procedure tock; interrupt 'IRQ'; { error: has two handlers }
begin
end;

procedure counted(n: integer); interrupt 'nmi'; { error: takes no parameters }
begin
end;

procedure late; forward;
procedure late; interrupt 'swi'; { error: cannot be declared `forward` }
begin
end;

procedure run(procedure p);
  procedure inner; interrupt; { error: cannot be inside another routine }
  begin
  end;
begin
  where := @inner; { error: so it has no address }
  asm
    jsr p { error: not a variable, a routine or an ordinal constant }
  end
end;

procedure sort(function less(a, b: integer): boolean); cexternal; { error: C cannot call a Pascal routine }
function make: pair; cexternal; { error: cannot give an array, a record or a set }

begin
  tick; { error: which only the CPU may call }
  run(tick); { error: which only the CPU may call }
  asm
    again: nop
    again: nop { error: is defined twice }
    fcc greeting { error: not a variable, a routine or an ordinal constant }
    inc both.third { error: is not a field of }
    jsr sort; jsr make
  end
end.
