{ The program and two handlers all use the same routines. The test interrupts the program before
  each of its instructions, and now and then interrupts the first handler with the second. }
(* only: command *)
program reentry(output);

type
  triple = array [1..3] of integer;
  results = record
    small, nested: integer;
    large: longint;
    ratio: real;
    members: set of 0..63
  end;

var
  expected: array [0..2] of results;
  main: results;
  seed: integer absolute {$IFDEF CPU68000} $7000 {$ELSE} $3000 {$ENDIF};
  turn, depth: integer;
  served, urgent, wrong: word;

function tree(level: integer; weights: triple): integer;
  function turned: integer;
  begin
    weights[level] := weights[level] + level;
    turned := tree(level - 1, weights)
  end;
begin
  if level = 0 then tree := weights[1] * weights[2] else tree := turned - weights[level]
end;

procedure work(n: integer; var answer: results);
var weights: triple;
begin
  weights[1] := n mod 7; weights[2] := n div 5; weights[3] := n;
  answer.nested := tree(2, weights);
  answer.small := n * weights[1] div (weights[2] + 1);
  answer.large := longint(n) * 70001 div (n + 300);
  answer.ratio := (n * 1.25 + 0.3) / 7;
  answer.members := [weights[1], weights[2]]
end;

{ Deep enough to overflow the 6502's page of stack. }
function descend(level: integer): integer;
begin
  if level = 0 then descend := seed else descend := descend(level - 1) xor level
end;

function differs(which: integer): boolean;
var answer: results;
begin
  work(100 + 37 * which, answer);
  with expected[which] do
    differs := (answer.small <> small) or (answer.nested <> nested) or (answer.large <> large)
      or (answer.ratio <> ratio) or (answer.members <> members)
end;

procedure often; interrupt {$IFDEF FAST} 'firq' {$ELSE} 'irq' {$ENDIF};
begin
  if differs(served and 1) then wrong := 1;
  served := served + 1
end;

procedure seldom; interrupt {$IFDEF CPU68000} 'level7' {$ELSE} 'nmi' {$ENDIF};
begin
  if differs(2) then wrong := 1;
  urgent := urgent + 1
end;

begin
  served := 0; urgent := 0; wrong := 0;
  seed := 100;
  for turn := 0 to 2 do work(seed + 37 * turn, expected[turn]);
  seed := 299;
  asm
    {$IFDEF CPU68000} move #$2000,sr {$ELSE} {$IFDEF FAST} andcc #$BF {$ELSE} cli {$ENDIF} {$ENDIF}
  end;
  work(seed, main);
  depth := descend(seed - 229);
  asm
    {$IFDEF CPU68000} move #$2700,sr {$ELSE} {$IFDEF FAST} orcc #$40 {$ELSE} sei {$ENDIF} {$ENDIF}
  end;
  with main do writeln(small:1, ' ', nested:1, ' ', large:1, ' ', ratio:1:3, ' ', members = [5, 59]);
  writeln(depth:1, ' ', wrong:1, ' ', served:1, ' ', urgent:1)
end.
