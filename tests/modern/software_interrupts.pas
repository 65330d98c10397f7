(* except: ir apart *)
{ The handler calls the very routines that it interrupts. }
program software_interrupts;

var
{$IFDEF CPU6502} vector: pointer absolute $FFFE; {$ENDIF}
{$IFDEF CPU6800} vector: pointer absolute $FFFA; {$ENDIF}
{$IFDEF CPU6809} vector: pointer absolute $FFFA; {$ENDIF}
{$IFDEF CPU68000} vector: pointer absolute $84; {$ENDIF}
  busy: boolean;
  ticks: integer;
  sum: longint;
  i: integer;

procedure trigger;
begin
  if not busy then
    asm
{$IFDEF CPU6502} brk; nop {$ENDIF}
{$IFDEF CPU6800} swi {$ENDIF}
{$IFDEF CPU6809} swi {$ENDIF}
{$IFDEF CPU68000} pea back(pc); move.w sr,-(sp); movea.l vector,a0; jmp (a0); back: {$ENDIF}
    end
end;

function weigh(seed: integer): integer;
var table: array [1..300] of byte;
    k, total: integer;

  procedure add(n: integer);
  begin
    total := total + n mod 7
  end;

begin
  total := 0;
  for k := 1 to 300 do table[k] := (k * seed) mod 251;
  for k := 1 to 3 do
  begin
    trigger;
    add(table[k * 99]);
    add(table[k])
  end;
  weigh := total
end;

function depth(n: integer): integer;
begin
  if n = 0 then depth := 0
  else
  begin
    if n mod 40 = 0 then trigger;
    depth := depth(n - 1) + n mod 3
  end
end;

procedure heavy; interrupt;
begin
  busy := true;
  ticks := ticks + 1;
  sum := sum + weigh(ticks) + depth(70);
  busy := false
end;

procedure light; interrupt;
begin
  ticks := ticks + 100
end;

begin
  ticks := 0; sum := 0;
  busy := true;
  writeln(weigh(17), ' ', depth(130));
  vector := @heavy;
  busy := false;
  writeln(weigh(17), ' ', depth(130));
  writeln(ticks, ' ', sum);
  vector := @light;
  for i := 1 to 3 do trigger;
  writeln(ticks)
end.
