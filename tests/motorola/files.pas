program files(output);
(* Resource names, local files and positions. *)
var numbers: file of integer; report: file of char; name: string [20]; n: integer; c: char;

procedure scratch;
var local: text;
begin
  rewrite(local); writeln(local, 'ab'); write(position(local):2);
  reset(local); write(position(local):2, local@:2, position(local):2);
  read(local, c); writeln(position(local):2)
end;

begin
  name := 'DATA.BN:1; DI24';
  rewrite(numbers, name); write(position(numbers):2);
  write(numbers, 10, 20, 30); write(position(numbers):2);
  rewrite(numbers, 'OTHER'); reset(numbers, 'DATA.BN');
  while not eof(numbers) do
  begin write(position(numbers):2); read(numbers, n); write(n:3) end;
  writeln(position(numbers):2);
  scratch;
  rewrite(report, '#LP; 5'); writeln(report, 'printed')
end.
