{ A 32-bit result comes back in memory and is stored at once, through a pointer that had to be
  saved during the call. }
program savedpointer;
var
  first, second: longint;

function large: longint;
var a, b, c: longint;
begin
  a := first + 1; b := a + second; c := a xor b;
  large := a + b + c
end;

procedure fetch(var target: longint; function source: longint; depth: integer);
begin
  target := source;
  if depth > 0 then fetch(second, source, depth - 1)
end;

begin
  first := 100000; second := 7;
  fetch(first, large, 1);
  writeln(first, ' ', second)
end.
