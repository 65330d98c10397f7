{ Files that are not text. A component is stored as the bytes that it has in memory. }
unit records;

interface

uses files;

{ The size is that of a component, and at least 1. }
procedure reset(f: filepointer; size: address);
procedure rewrite(f: filepointer);
procedure get(f: filepointer; size: address);
procedure put(f: filepointer; size: address);
function atend(f: filepointer): boolean;
{ Reads the next component into the buffer, or notes the end. }
procedure fill(f: filepointer; size: address);

implementation

procedure fill(f: filepointer; size: address);
var data: ^byte;
begin
  f^.look := ended;
  if exhausted(f) then exit;
  f^.look := component;
  data := @f^.buffer;
  repeat
    if exhausted(f) then
      {$IFDEF PADS_FILES}
      { What is left of the last sector is not a component. }
      begin
        f^.look := ended;
        exit
      end;
      {$ELSE}
      if tolerates(notread) then exit else fail(transfer);
      {$ENDIF}
    data^ := getbyte(f);
    inc(data);
    dec(size)
  until size = 0
end;

procedure reset(f: filepointer; size: address);
begin
  start(f, reading);
  if not tolerant or (modeof(f) = reading) then fill(f, size) else f^.look := ended
end;

procedure rewrite(f: filepointer);
begin
  start(f, writing);
  f^.look := ended
end;

procedure get(f: filepointer; size: address);
begin
  if not canread(f) then exit;
  if (f^.look = ended) and not tolerates(pastend) then fail(end_of_file);
  fill(f, size)
end;

procedure put(f: filepointer; size: address);
var data: ^byte;
begin
  if not canwrite(f) then exit;
  data := @f^.buffer;
  repeat
    putbyte(f, data^);
    inc(data);
    dec(size)
  until size = 0
end;

function atend(f: filepointer): boolean;
begin
  {$IFDEF CHECKS}
  if (modeof(f) = closed) and not tolerates(notreading) then fail(undefined_file);
  {$ENDIF}
  atend := (f^.look = ended) or tolerant and (modeof(f) = closed)
end;

end.
