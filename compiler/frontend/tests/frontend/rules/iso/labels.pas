program labels(output);
label 1, 2,
  10000;                                         { error: from 0 to 9999 }

procedure inner;
begin
  2:                                             { error: not declared in this block }
end;

begin
  1: goto 7;                                     { error: `7` is not declared }
  1:                                             { error: marks two statements }
end.
