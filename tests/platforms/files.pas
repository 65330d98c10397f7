(* only: ir *)
(* arguments: given.tx two *)
{ What every platform with files must do. It leaves given.tx, pairs.da and open.tx behind. }
program files(given, output);
type pair = record square: longint; letter: char end;
var given, other: text; pairs: file of pair; p: pair; line: string; i, count: integer; sum: longint;

procedure copytext;
var i: integer;
begin
  rewrite(given);
  writeln(given, 'first    line');
  writeln(given);
  for i := 1 to 100 do writeln(given, i:8, ' and ', -i);
  write(given, 'unfinished');
  reset(given);
  readln(given, line);
  writeln('<', line, '>', eoln(given):6);
  sum := 0;
  for i := 1 to 100 do
  begin
    readln(given, count);
    inc(sum, count)
  end;
  readln(given, line);
  writeln(sum, ' ', line, eof(given):6)
end;

procedure keeppairs;
var i: integer;
begin
  assign(pairs, 'pairs.da');
  rewrite(pairs);
  for i := 0 to 255 do
  begin
    p.square := longint(i) * i;
    p.letter := chr(i);
    write(pairs, p)
  end;
  close(pairs);
  reset(pairs);
  count := 0;
  for i := 0 to 255 do
  begin
    read(pairs, p);
    if (p.square = longint(i) * i) and (ord(p.letter) = i) then inc(count)
  end;
  while not eof(pairs) do get(pairs);
  writeln(count, ' pairs');
  close(pairs)
end;

procedure scratch(size: integer);
var numbers: file of integer; n: integer;
begin
  rewrite(numbers);
  for n := 1 to size do write(numbers, n);
  reset(numbers);
  count := 0;
  while not eof(numbers) do
  begin
    read(numbers, n);
    inc(count, n)
  end;
  write(count:6)
end;

procedure replace;
begin
  assign(other, 'open.tx');
  rewrite(other);
  writeln(other, 'a line that is soon replaced');
  close(other);
  rewrite(other);
  close(other);
  reset(other);
  writeln('emptied', eof(other):6);
  rewrite(other);
  writeln(other, 'left open')
end;

begin
  writeln(paramcount, ' <', paramstr(2), '><', paramstr(3), '>');
  copytext;
  keeppairs;
  for i := 0 to 10 do scratch(i * i);
  writeln;
  assign(other, 'absent.tx');
  {$I-} reset(other); {$I+}
  writeln('absent ', ioresult);
  replace
end.
