program unopened;
var i: integer;

procedure first;
begin
  if i > 0 then
    i := 0;
    i := 1
  end;
  i := 2;                                        { error: expected a declaration or `begin` }
  i := 3
end;

begin first end.
