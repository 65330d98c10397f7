(* Copying a volatile structure that has no bytes writes none. *)
program emptyvolatile;
type nothing = record end; volatile;
var
  x, y: nothing;
  a, b: array [1..3] of nothing;

procedure copyall(var into, from: array [first..last: integer] of nothing);
begin into := from end;

begin
  x := y; a := b; copyall(a, b);
  writeln('done')
end.
