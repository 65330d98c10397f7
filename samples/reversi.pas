{ Reversi against the machine, which looks two moves ahead. It needs only a console of 20 columns,
  and fits in the 4 KB of an AIM 65:

    crosspas build samples/reversi.pas --target 6502-aim65 -Os
    crosspas build samples/reversi.pas --target 6502-c64 }
program reversi(input, output);

const
  { A square is ten times its row plus its column, so that the board has a border. }
  first = 11;
  last = 88;
  nowhere = 0;
  infinity = 10000;
  steps: array [1..8] of shortint = (-11, -10, -9, -1, 1, 9, 10, 11);
  { What the squares of one quarter are worth. Those beside a corner give it away. }
  worth: array [1..4, 1..4] of shortint =
    ((60, -12, 8, 4), (-12, -24, -2, -2), (8, -2, 3, 1), (4, -2, 1, 1));

type
  piece = (empty, yours, mine, border);
  square = 0..99;
  board = array [square] of piece;

const
  opponent: array [yours..mine] of piece = (mine, yours);

var
  game: board;
  values: array [square] of shortint;

function quarter(line: integer): integer;
begin
  if line <= 4 then quarter := line else quarter := 9 - line
end;

procedure setup;
var row, column: 0..9;
begin
  for row := 0 to 9 do
    for column := 0 to 9 do
      if (row in [1..8]) and (column in [1..8]) then
      begin
        game[10 * row + column] := empty;
        values[10 * row + column] := worth[quarter(row), quarter(column)]
      end
      else game[10 * row + column] := border;
  game[44] := mine;
  game[45] := yours;
  game[54] := yours;
  game[55] := mine
end;

{ Plays on a square, and gives what that gains. An illegal move changes nothing, and gives
  -infinity. }
function play(var b: board; at: square; side: piece): integer;
var direction: 1..8; next: square; gain: integer;
begin
  play := -infinity;
  if b[at] <> empty then exit;
  gain := values[at];
  for direction := 1 to 8 do
  begin
    next := at;
    repeat inc(next, steps[direction]) until b[next] <> opponent[side];
    if b[next] = side then
      repeat
        dec(next, steps[direction]);
        if next = at then break;
        b[next] := side;
        b[at] := side;
        inc(gain, 2 * values[next])
      until false
  end;
  if b[at] = side then play := gain
end;

{ Gives the most that a side can gain, less what the other then can. }
function search(var b: board; side: piece; depth: byte; var choice: square): integer;
var trial: board; at, reply: square; gain, best: integer;
begin
  choice := nowhere;
  best := 0;
  trial := b;
  for at := first to last do
  begin
    gain := play(trial, at, side);
    if gain = -infinity then continue;
    if depth > 1 then dec(gain, search(trial, opponent[side], depth - 1, reply));
    if (choice = nowhere) or (gain > best) then
    begin
      choice := at;
      best := gain
    end;
    trial := b
  end;
  search := best
end;

function bestmove(side: piece; depth: byte): square;
var choice: square; ignored: integer;
begin
  ignored := search(game, side, depth, choice);
  bestmove := choice
end;

function count(side: piece): byte;
var at: square; total: byte;
begin
  total := 0;
  for at := first to last do inc(total, ord(game[at] = side));
  count := total
end;

procedure draw;
const marks: array [empty..mine] of char = '.XO';
var row, column: 1..8;
begin
  writeln('  A B C D E F G H');
  for row := 1 to 8 do
  begin
    write(row);
    for column := 1 to 8 do write(' ', marks[game[10 * row + column]]);
    writeln
  end;
  writeln('YOU ', count(yours), ', ME ', count(mine))
end;

{ Q, or the end of the input, ends the game. }
procedure yourturn;
var column, row: char;
begin
  repeat
    write('YOUR MOVE (D3)? ');
    if eof then halt;
    column := ' ';
    row := ' ';
    if not eoln then read(column);
    if not eoln then read(row);
    readln;
    column := upcase(column);
    if column = 'Q' then halt
  until (column in ['A'..'H']) and (row in ['1'..'8'])
    and (play(game, 10 * (ord(row) - ord('0')) + ord(column) - ord('@'), yours) <> -infinity)
end;

function myturn: boolean;
var at: square; ignored: integer;
begin
  at := bestmove(mine, 2);
  myturn := at <> nowhere;
  if at = nowhere then exit;
  ignored := play(game, at, mine);
  writeln('I PLAY ', chr(ord('@') + at mod 10), at div 10)
end;

var
  youmoved: boolean;

begin
  setup;
  repeat
    draw;
    youmoved := bestmove(yours, 1) <> nowhere;
    if youmoved then yourturn
  until not myturn and not youmoved;
  if count(yours) > count(mine) then writeln('YOU WIN')
  else if count(yours) < count(mine) then writeln('I WIN')
  else writeln('A DRAW')
end.
