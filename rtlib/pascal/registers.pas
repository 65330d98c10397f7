{ Twins of the routines that fill and move bytes, for places that may be a chip's registers.
  They read and write each byte exactly once. }
unit registers;

interface

type
  register = byte; volatile;
  registerpointer = ^register;

procedure fill(into: registerpointer; size: address; data: byte);
{ Goes upwards, unless that would overwrite bytes which it has yet to read. }
procedure move(source, into: registerpointer; size: address);

{ Cromemco Pascal's. }
procedure fillchar(into: registerpointer; count: longint; data: byte);
procedure moveleft(source, into: registerpointer; count: longint);
procedure moveright(source, into: registerpointer; count: longint);

implementation

procedure fill(into: registerpointer; size: address; data: byte);
begin
  while size <> 0 do
  begin
    into^ := data;
    inc(into);
    dec(size)
  end
end;

procedure upwards(source, into: registerpointer; size: address);
begin
  while size <> 0 do
  begin
    into^ := source^;
    inc(into);
    inc(source);
    dec(size)
  end
end;

procedure downwards(source, into: registerpointer; size: address);
begin
  inc(into, size);
  inc(source, size);
  while size <> 0 do
  begin
    dec(into);
    dec(source);
    into^ := source^;
    dec(size)
  end
end;

procedure move(source, into: registerpointer; size: address);
begin
  if (address(into) > address(source)) and (address(into) - address(source) < size) then
    downwards(source, into, size)
  else
    upwards(source, into, size)
end;

procedure fillchar(into: registerpointer; count: longint; data: byte);
begin
  if count > 0 then fill(into, address(count), data)
end;

procedure moveleft(source, into: registerpointer; count: longint);
begin
  if count > 0 then upwards(source, into, address(count))
end;

procedure moveright(source, into: registerpointer; count: longint);
begin
  if count > 0 then downwards(source, into, address(count))
end;

end.
