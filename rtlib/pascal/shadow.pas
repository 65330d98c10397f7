{ For full checks: one bit for each byte of memory, which is set while that byte has a value.
  Compiled code marks every variable as it comes into being, so the map needs no clearing. }
unit shadow;

interface

uses platform, files;

procedure define(memory: pointer; size: address);
procedure forget(memory: pointer; size: address);
{ Follows a copy, between places that are the same or apart. }
procedure transfer(into, from: pointer; size: address);
function defined(memory: pointer): boolean;

{ These fail unless there is a value in the first byte, in that of each element, or in any. }
procedure require(memory: pointer);
procedure requireeach(memory: pointer; size, stride: address);
procedure requiresome(memory: pointer; size: address);

{ Fails if the buffer variable, of this size, has no value because its file has been read to the end. }
procedure requirecomponent(f: filepointer; size: address);

implementation

const
  bit: array [0..7] of byte = (1, 2, 4, 8, 16, 32, 64, 128);

var
  map: array [0..lastaddress div 8] of byte;

function defined(memory: pointer): boolean;
begin
  defined := map[address(memory) and lastaddress shr 3] and bit[address(memory) and 7] <> 0
end;

procedure mark(memory: pointer; size: address; pattern: byte);
var bits: ^byte; mask: byte;
begin
  bits := @map[address(memory) and lastaddress shr 3];
  mask := bit[address(memory) and 7];
  while size <> 0 do
  begin
    if (mask = 1) and (size >= 8) then
    begin
      bits^ := pattern;
      size := size - 8;
      mask := 0
    end
    else
    begin
      bits^ := bits^ xor (bits^ xor pattern) and mask;
      dec(size);
      mask := mask shl 1
    end;
    if mask = 0 then
    begin
      inc(bits);
      mask := 1
    end
  end
end;

procedure define(memory: pointer; size: address);
begin
  mark(memory, size, $FF)
end;

procedure forget(memory: pointer; size: address);
begin
  mark(memory, size, 0)
end;

procedure transfer(into, from: pointer; size: address);
begin
  while size <> 0 do
  begin
    if defined(from) then define(into, 1) else forget(into, 1);
    inc(from);
    inc(into);
    dec(size)
  end
end;

procedure require(memory: pointer);
begin
  if not defined(memory) then fail(undefined)
end;

procedure requireeach(memory: pointer; size, stride: address);
begin
  while size <> 0 do
  begin
    require(memory);
    inc(memory, stride);
    size := size - stride
  end
end;

function partlydefined(memory: pointer; size: address): boolean;
begin
  while (size > 1) and not defined(memory) do
  begin
    inc(memory);
    dec(size)
  end;
  partlydefined := defined(memory)
end;

procedure requiresome(memory: pointer; size: address);
begin
  if not partlydefined(memory, size) then fail(undefined)
end;

procedure requirecomponent(f: filepointer; size: address);
begin
  if (modeof(f) = reading) and (f^.look = ended) and not partlydefined(@f^.buffer, size) then
    fail(end_of_file)
end;

end.
