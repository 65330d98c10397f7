unit counters;

interface

var total: integer;

procedure each(limit: integer; procedure visit(n: integer));

implementation

procedure each(limit: integer; procedure visit(n: integer));
var n: integer;
begin
  for n := 1 to limit do
  begin
    visit(n);
    inc(total)
  end
end;

begin
  total := 100
end.
