program declarations;
const
  size := 10;                                    { error: expected `=` }
  other = 2;
type
  point = record
    x, y integer;                                { error: expected `:` }
    case Boolean of true: (z: integer)
  end;
  row = array [1..size] char;                    { error: expected `of` }
var
  p: point;
  q, : row;                                      { error: expected an identifier }

procedure move(var a: point, dx: integer; var b: point);  { error: expected `;` or `)` }
var step: integer;
begin
  step := dx +;                                  { error: expected an expression }
end;

begin
  move(p, size, p)
end.
