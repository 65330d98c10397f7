(* Arrays with awkward bounds and element sizes, copied whole and in part. *)
program arrays(output);
type
  colour = (red, green, blue);
  row = array [-2..2] of integer;
  triple = record a, b, c: char end;
var
  grid: array [colour] of row;
  cube: array [1..2, 'a'..'c', boolean] of 0..99;
  far: array [32760..32767] of integer;
  below: array [-32767..-32760] of triple;
  long: array [1..300] of integer;
  spare: row;
  i, sum: integer; c: colour; letter: char; b: boolean;

procedure spoil(r: row);
begin
  r[0] := -1;
  write(r[0] + r[1]:4)
end;

{ The parameter keeps its value although the argument changes. }
procedure change(r: row);
begin
  spare[2] := 0;
  write(r[2]:4)
end;

begin
  for c := red to blue do
    for i := -2 to 2 do grid[c, i] := 10 * ord(c) + i;
  spare := grid[blue];
  grid[blue] := grid[red];
  grid[red] := grid[red];
  spoil(spare); change(spare);
  writeln(spare[0]:4, spare[2]:4, grid[blue][-2]:4, grid[green, grid[red, 1]]:4);

  sum := 0;
  for i := 1 to 2 do
    for letter := 'a' to 'c' do
      for b := false to true do begin sum := sum + 1; cube[i, letter, b] := sum end;
  writeln(cube[1]['a'][true]:3, cube[2, 'b'][false]:3, cube[2, 'c', true]:3);

  for i := 32760 to 32767 do
  begin
    far[i] := i - 32700;
    below[-i].b := chr(i - 32760 + ord('a'))
  end;
  writeln(far[32760]:3, far[maxint]:3, below[-maxint].b:2, below[-32760].b:2);

  for i := 1 to 300 do long[i] := i;
  sum := 0;
  for i := 120 to 270 do sum := sum + long[i];
  writeln(sum:6, long[long[long[300] - 44]]:4)
end.
