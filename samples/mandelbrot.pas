{ Draws the Mandelbrot set in characters, with fixed-point arithmetic: an integer n stands for n/64. }
program mandelbrot(output);

const
  one = 64;
  limit = 16;
  shades = ' ..,,--==++**%%#';

var
  row, column: integer;

{ How many times z can become z*z + c, from zero, before it leaves the circle of radius 2. }
function escapeTime(cx, cy: integer): integer;
var
  x, y, xx, yy, count: integer;
begin
  x := cx;
  y := cy;
  count := 1;
  while (count < limit) and (abs(x) <= 2 * one) and (abs(y) <= 2 * one) do
  begin
    xx := x * x div one;
    yy := y * y div one;
    if xx + yy > 4 * one then
      break;
    y := x * y div (one div 2) + cy;
    x := xx - yy + cx;
    inc(count)
  end;
  escapeTime := count
end;

begin
  for row := -11 to 11 do
  begin
    for column := -44 to 18 do
      write(shades[escapeTime(3 * column, 7 * row)]);
    writeln
  end
end.
