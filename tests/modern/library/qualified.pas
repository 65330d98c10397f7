(* link: shapes.pas *)
(* except: O0 unchecked *)
program qualified;
{ Names with their unit's, and a file's bytes as constants. }
uses shapes;
const
  sides = 3;
  banner = {$BINARY banner.bin};
  codes: array [0..sizeof(banner) - 1] of byte = {$BINARY banner.bin};
var p: shapes.point;

procedure show;
var shapes: record sides: integer end;
begin
  shapes.sides := 5;
  writeln(shapes.sides)
end;

begin
  shapes.origin.x := 7;
  p := shapes.origin;
  shapes.show(shapes.twice(p.x) + shapes.sides * sides);
  show;
  writeln(mark[1], length(banner), codes[1]:2, codes[2]:3, codes[3]:4)
end.
