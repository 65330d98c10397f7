(* The word `volatile` in each of its places. It is not reserved, and makes no new type. *)
program volatileword;
type
  register = char; volatile;
  alias = register;
  chip = record data: alias end;
  count = byte volatile;
  volatile = 1..3;
var
  first: char absolute -256; volatile;
  second: char volatile absolute -256;
  third: chip absolute -256;
  bank: array [0..0] of register absolute -256;
  through: ^register;
  n: count;
  total: integer; volatile;
  small: volatile;
  saved: chip;

procedure send(var port: char; c: register);
begin port := c end;

procedure local;
var volatile: byte; line: string[5]; volatile;
begin volatile := 2; line := 'xyz'; write(copy(line, volatile, 2)) end;

begin
  first := 'a'; second := 'b'; third.data := 'c'; bank[0] := 'd';
  through := @first; through^ := 'e';
  send(bank[0], 'f');
  saved.data := 'g'; third := saved;
  local;
  total := 0;
  for n := 1 to 4 do inc(total, n);
  small := 3;
  writeln(' ', total + small)
end.
