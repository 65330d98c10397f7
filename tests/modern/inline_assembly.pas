(* except: ir *)
program inline_assembly;

const
  step = 3;

type
  point = record
    tag: char;
    across, down: byte
  end;
  row = array [0..3] of byte;

var
  total: byte;
  spot: point;
  numbers: row;
  calls: integer;
  i: integer;

{ A parameter, a local and the result, a constant, a loop with a label, and a name like a register's. }
function triple(n: byte): byte;
var x: byte;
begin
  x := 0;
  asm
{$IFDEF CPU6502}
        ldx #step
  again: lda &x; clc; adc n; sta &x   // three times
        dex
        bne again
        sta triple
{$ENDIF}
{$IFDEF CPU6800}
        ldab #step
  again: ldaa &x; adda n; staa &x
        decb
        bne again
        staa triple
{$ENDIF}
{$IFDEF CPU6809}
        ldb #step
  @1:   lda &x; adda n; sta &x
        decb
        bne @1
        sta triple
{$ENDIF}
{$IFDEF CPU68000}
        moveq #step-1,d7
  .again:
        move.b x,d5; add.b n,d5; move.b d5,x
        dbra d7,.again
        move.b d5,triple
{$ENDIF}
  end
end;

{ A `var` parameter is a pointer. }
procedure bump(var p: point);
asm
{$IFDEF CPU6502} ldy #point.down; lda (p),y; clc; adc #1; sta (p),y {$ENDIF}
{$IFDEF CPU6800} ldx p; inc point.down,x {$ENDIF}
{$IFDEF CPU6809} ldx p; inc point.down,x {$ENDIF}
{$IFDEF CPU68000} movea.l p,a4; addq.b #1,point.down(a4) {$ENDIF}
end;

procedure count;
var scratch: row;
    k: integer;
begin
  for k := 0 to 3 do scratch[k] := k;
  calls := calls + scratch[calls mod 2] + 1
end;

{ Each activation has its own variables, even while the block calls the routine again. }
procedure descend;
var level: byte;
    own: row;
begin
  level := total;
  own[2] := level * 2;
  total := total + 1;
  if level < 3 then
    asm
{$IFDEF CPU68000}
      jsr descend; addq.b #1,level; addq.b #1,own+2
{$ELSE}
      jsr descend; inc level; inc own+2
{$ENDIF}
    end;
  write(level, '/', own[2], ' ')
end;

{ Variables in registers and in fixed frames outlast a block that calls Pascal. }
procedure around(n: integer);
var kept: row;
    k, sum: integer;
begin
  sum := 0;
  for k := 0 to 3 do kept[k] := 10 * k + n;
  for k := 0 to 3 do
  begin
    asm jsr count end;
    sum := sum + kept[k] * k
  end;
  writeln(sum, ' ', calls)
end;

procedure name_it;
var asm: integer;
begin
  asm := 7;
  writeln(asm)
end;

begin
  for i := 1 to 2 do write(triple(i + 4), ' ');
  writeln(triple(20));
  spot.across := 1; spot.down := 8;
  bump(spot); bump(spot);
  for i := 0 to 3 do numbers[i] := i * i;
  asm
{$IFDEF CPU68000}
    move.b numbers+3,spot.across; move.b #';',spot.tag
{$ENDIF}
{$IFDEF CPU6800}
    ldaa numbers+3; staa spot.across; ldaa #';'; staa spot.tag
{$ENDIF}
{$IFDEF CPU6809}
    lda numbers+3; sta spot.across; lda #';'; sta spot.tag
{$ENDIF}
{$IFDEF CPU6502}
    lda numbers+3; sta spot.across; lda #';'; sta spot.tag
{$ENDIF}
  end;
  writeln(spot.tag, spot.across, ' ', spot.down);
  total := 0;
  descend;
  writeln;
  calls := 0;
  around(1);
  name_it
end.
