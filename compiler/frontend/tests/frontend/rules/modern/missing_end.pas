program unfinished;
var i: integer;

procedure first;
begin
  if i > 0 then
  begin
    i := 0
end;

procedure second;                                { error: expected `end` }
begin i := 1 end;

begin first; second end.
