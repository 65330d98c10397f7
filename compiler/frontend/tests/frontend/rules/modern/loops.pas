program loops;
var c: char;

procedure next; begin read(c) end;
procedure skip; begin next end;
procedure show; begin write(c) end;
procedure apply(procedure action); begin action end;

procedure count(n: integer; var m: integer);
begin
  for n := n downto 1 do;
  for m := 1 to 2 do                             { error: variable of this block }
end;

begin
  skip;
  for c := 'a' to 'z' do apply(show);
  for c := 'a' to 'z' do skip;                   { error: a routine that the statement calls }
  for c := 'a' to 'z' do apply(next)             { error: a routine that the statement calls }
end.
