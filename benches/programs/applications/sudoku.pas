{ Small sets: solves a sudoku, always trying the cell that has fewest candidates. }
(* only: ir *)
program sudoku(output);

type
  digit = 1..9;
  digits = set of digit;
  coordinate = 0..8;

var
  grid: array [coordinate, coordinate] of 0..9;
  rows, columns, boxes: array [coordinate] of digits;
  guesses: integer;

function box(row, column: coordinate): coordinate;
begin
  box := row div 3 * 3 + column div 3
end;

procedure place(row, column: coordinate; d: digit);
begin
  grid[row, column] := d;
  rows[row] := rows[row] + [d];
  columns[column] := columns[column] + [d];
  boxes[box(row, column)] := boxes[box(row, column)] + [d]
end;

procedure lift(row, column: coordinate; d: digit);
begin
  grid[row, column] := 0;
  rows[row] := rows[row] - [d];
  columns[column] := columns[column] - [d];
  boxes[box(row, column)] := boxes[box(row, column)] - [d]
end;

function size(group: digits): integer;
var
  d: digit;
  count: integer;
begin
  count := 0;
  for d := 1 to 9 do
    if d in group then count := count + 1;
  size := count
end;

function solve: boolean;
var
  row, column, bestrow, bestcolumn: coordinate;
  free, best: digits;
  fewest, count, d: integer;
  solved: boolean;
begin
  fewest := 10;
  bestrow := 0;
  bestcolumn := 0;
  best := [];
  for row := 0 to 8 do
    for column := 0 to 8 do
      if (grid[row, column] = 0) and (fewest > 1) then
      begin
        free := [1..9] - (rows[row] + columns[column] + boxes[box(row, column)]);
        count := size(free);
        if count < fewest then
        begin
          fewest := count;
          best := free;
          bestrow := row;
          bestcolumn := column
        end
      end;
  solved := fewest = 10;
  d := 1;
  while not solved and (d <= 9) do
  begin
    if d in best then
    begin
      guesses := guesses + 1;
      place(bestrow, bestcolumn, d);
      solved := solve;
      if not solved then lift(bestrow, bestcolumn, d)
    end;
    d := d + 1
  end;
  solve := solved
end;

procedure setup;
var
  puzzle: packed array [1..81] of char;
  i: integer;
begin
  puzzle := '...1.2.67.6489.123.1.....48..1.............52.562.....9....1..4......3.6.7.9...1.';
  for i := 0 to 8 do
  begin
    rows[i] := [];
    columns[i] := [];
    boxes[i] := []
  end;
  for i := 0 to 80 do
    if puzzle[i + 1] = '.' then grid[i div 9, i mod 9] := 0
    else place(i div 9, i mod 9, ord(puzzle[i + 1]) - ord('0'))
end;

procedure show;
var
  row, column: coordinate;
begin
  for row := 0 to 8 do
  begin
    for column := 0 to 8 do write(chr(ord('0') + grid[row, column]));
    writeln
  end
end;

begin
  setup;
  guesses := 0;
  if solve then show;
  writeln(guesses:1)
end.
