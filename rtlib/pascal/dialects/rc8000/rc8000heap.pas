{ The RC8000's heap, which is a stack: dispose also frees all that is newer than its variable. }
unit rc8000heap;

interface

uses heap, shadow, lifetimes;

{ These take the places of heap.recycle, heap.release and lifetimes.destroy. }
procedure unstack(memory: pointer);
procedure release(memory: pointer; size: address);
procedure destroy(newest: referencepointer; memory: pointer; size, form: address);

implementation

var
  heapstart: byte; external name '__heap_start';

procedure requireused(memory: pointer);
begin
  if (address(memory) < address(@heapstart)) or (address(memory) >= top) then fail(unallocated)
end;

procedure unstack(memory: pointer);
begin
  {$IFDEF CHECKS}
  requireused(memory);
  {$ENDIF}
  cutback(address(memory))
end;

procedure release(memory: pointer; size: address);
begin
  unstack(memory)
end;

procedure destroy(newest: referencepointer; memory: pointer; size, form: address);
var start: address;
begin
  requireused(memory);
  requirealive(memory);
  start := address(memory) - headersize;
  requirefree(newest, pointer(start), top - start);
  forget(pointer(start), top - start);
  cutback(start)
end;

end.
