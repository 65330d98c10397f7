{ Console output and the end of the program, where the platform's assembly has them. }

procedure putcharacter(c: char); external name '__put_console';
procedure leave(status: byte); external name '__exit';

procedure putconsole(c: char);
begin
  putcharacter(c)
end;

{$IFNDEF HAS_FILES}
procedure stop(status: byte);
begin
  leave(status)
end;
{$ENDIF}
