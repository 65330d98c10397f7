{$S report}
procedure report;
begin writeln(title, isknown(300), isknown(4), total:2) end;
{$S}
