unit shapes;
interface
const sides = 4; mark = {$BINARY banner.bin};
type point = record x, y: integer end;
var origin: point;
procedure show(n: integer);
function twice(n: integer): integer;
implementation
procedure show;
begin writeln('[', n, ']') end;
function twice;
begin twice := 2 * n end;
end.
