program loops(input, output);
var i, shared: integer; x: real; c: char;

procedure change(var n: integer);
begin
  shared := n;
  for i := 1 to 2 do                             { error: variable of this block }
end;

procedure count(n: integer);
begin
  for n := 1 to 2 do                             { error: variable of this block }
end;

begin
  for i := 1 to 2 do
  begin
    i := 0;                                      { error: cannot be changed inside }
    change(i);                                   { error: cannot be changed inside }
    read(i);                                     { error: cannot be changed inside }
    for i := 1 to 2 do;                          { error: cannot be changed inside }
    count(i)
  end;
  i := 0;
  for shared := 1 to 2 do;                       { error: a routine of this block may change it }
  for x := 1 to 2 do;                            { error: expected an ordinal type }
  for c := 'a' to 9 do;                          { error: expected `char` }
  case c of
    'a', 'b': ;
    'b': ;                                       { error: same value }
    1: ;                                         { error: expected `char` }
    c:                                           { error: expected a constant }
  end
end.
