(* Files of numbers, records, sets and arrays, and files within other variables. *)
program typedfiles(output);
type
  numbers = file of integer;
  entry = record key: char; members: set of 0..40; amounts: array [1..2] of integer end;
var
  runs: array [1..2] of numbers;
  holder: record tag: char; entries: file of entry end;
  onheap: ^numbers;
  bytes: file of char;
  e: entry; i, n: integer; c: char;

procedure merge(var a, b, result: numbers);
  procedure take(var f: numbers);
  begin
    write(result, f^); get(f)
  end;
begin
  reset(a); reset(b); rewrite(result);
  while not (eof(a) and eof(b)) do
    if eof(a) then take(b)
    else if eof(b) then take(a)
    else if a^ < b^ then take(a)
    else take(b)
end;

begin
  for i := 1 to 2 do rewrite(runs[i]);
  for i := 1 to 7 do write(runs[1 + ord(i mod 3 = 0)], 300 * i - 1000);
  new(onheap);
  merge(runs[1], runs[2], onheap^);
  reset(onheap^);
  while not eof(onheap^) do begin read(onheap^, n); write(n:5) end;
  writeln;
  dispose(onheap);

  with holder do
  begin
    rewrite(entries);
    for i := 1 to 3 do
    begin
      with entries^ do
      begin
        key := chr(ord('a') + i); members := [13 * i]; amounts[1] := i; amounts[2] := -i
      end;
      put(entries)
    end;
    reset(entries); get(entries); read(entries, e);
    writeln(e.key, ord(26 in e.members):2, e.amounts[2]:3, entries^.key:2)
  end;

  rewrite(bytes);
  for i := 0 to 255 do write(bytes, chr(i));
  reset(bytes); n := 0;
  while not eof(bytes) do begin read(bytes, c); if ord(c) = n then n := n + 1 end;
  writeln(n:1)
end.
