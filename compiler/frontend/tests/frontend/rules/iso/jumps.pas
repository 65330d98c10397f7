program jumps(output);
label 1, 2, 3, 4, 0005,
  6;                                             { error: marks no statement }
var i: integer;

procedure leave;
begin
  goto 1;
  goto 2                                         { error: into a structured statement }
end;

begin
  i := 0;
  1: while i < 3 do
  begin
    goto 2;
    2: leave;
    if i = 0 then 3: if i = 1 then goto 3
    else goto 1
  end;
  goto 3;                                        { error: into a structured statement }
  if i = 0 then goto 4                           { error: into a structured statement }
  else 4: goto 5;
  5:
end.
