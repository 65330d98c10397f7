{ For full checks: which variables on the heap are alive, and which are being referred to. }
unit lifetimes;

interface

uses heap, shadow;

const
  headersize = sizeof(address);

type
  { What a var parameter or a with statement refers to. These records are in their users' frames. }
  referencepointer = ^reference;
  reference = record
    place: pointer;
    older: referencepointer
  end;

var
  { A caller leaves its newest reference here for the routine that it calls. }
  handed: referencepointer;

{ Fails if this reference, or an older one, is to any of the memory. }
procedure requirefree(newest: referencepointer; memory: pointer; size: address);

{ The form stands for the variants that new and dispose were given, and is 0 for none. }
function create(size, form: address): pointer;
procedure destroy(newest: referencepointer; memory: pointer; size, form: address);
procedure requirealive(memory: pointer);
procedure requireform(memory: pointer; form: address);

implementation

type
  { Goes before each variable and holds its form. It has a value as long as the variable lives. }
  header = ^address;

function headerof(memory: pointer): header;
begin
  headerof := pointer(address(memory) - headersize)
end;

procedure requirefree(newest: referencepointer; memory: pointer; size: address);
begin
  while newest <> nil do
  begin
    if address(newest^.place) - address(memory) < size then fail(referenced);
    newest := newest^.older
  end
end;

function create(size, form: address): pointer;
var start: header; memory: pointer;
begin
  if size + headersize < size then fail(heap);
  { Reuse comes as late as it can, because it hides dangling pointers. }
  if hasroom(size + headersize) then start := extend(size + headersize)
  else start := allocate(size + headersize);
  start^ := form;
  define(start, headersize);
  memory := pointer(address(start) + headersize);
  forget(memory, size);
  create := memory
end;

procedure requirealive(memory: pointer);
begin
  if not defined(headerof(memory)) then fail(dangling)
end;

procedure requireform(memory: pointer; form: address);
var start: header;
begin
  start := headerof(memory);
  if start^ <> form then fail(variant_form)
end;

procedure destroy(newest: referencepointer; memory: pointer; size, form: address);
var start: header;
begin
  requirealive(memory);
  start := headerof(memory);
  if start^ <> 0 then requireform(memory, form);
  requirefree(newest, memory, size);
  forget(start, size + headersize);
  release(start, size + headersize)
end;

end.
