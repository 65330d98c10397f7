{ Memory as plain bytes, and calls of machine code. }
unit machine;

interface

type
  bytepointer = ^byte;

procedure fill(memory: bytepointer; size: address; data: byte);
{ The two places may overlap. }
procedure move(source, into: bytepointer; size: address);
{ Compares the bytes at which the mask is not zero. }
function same(left, right, mask: bytepointer; size: address): boolean;

function user(parameters: pointer): integer;

{ Given data, these pass its first byte, and keep its address just below $100 during the call. }
function func(function code(first: char): char; data: bytepointer): char;
procedure subr(function code(first: char): char; data: bytepointer);

implementation

var
  datapointer: pointer absolute $100 - sizeof(pointer);

function userentry(parameters: pointer): integer; external name 'USRENT';

procedure fill(memory: bytepointer; size: address; data: byte);
begin
  while size <> 0 do
  begin
    memory^ := data;
    inc(memory);
    dec(size)
  end
end;

procedure move(source, into: bytepointer; size: address);
begin
  if address(into) < address(source) then
    while size <> 0 do
    begin
      into^ := source^;
      inc(into);
      inc(source);
      dec(size)
    end
  else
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
  end
end;

function same(left, right, mask: bytepointer; size: address): boolean;
begin
  while (size <> 0) and ((mask^ = 0) or (left^ = right^)) do
  begin
    inc(left);
    inc(right);
    inc(mask);
    dec(size)
  end;
  same := size = 0
end;

function user(parameters: pointer): integer;
begin
  user := userentry(parameters)
end;

function func(function code(first: char): char; data: bytepointer): char;
var first: char; saved: pointer;
begin
  if data = nil then
  begin
    func := code(#0);
    exit
  end;
  first := chr(data^);
  { The linker may have put a variable there. }
  saved := datapointer;
  datapointer := data;
  func := code(first);
  datapointer := saved
end;

procedure subr(function code(first: char): char; data: bytepointer);
var ignored: char;
begin
  ignored := func(code, data)
end;

end.
