(* Text files written, read back, and written again; an unfinished line gets its end. *)
program textfiles(output);
var f: text; n: integer; c: char;

procedure list;
begin
  reset(f);
  while not eof(f) do
  begin
    if eoln(f) then write('$') else if f^ < ' ' then write('^') else write(f^);
    get(f)
  end;
  writeln
end;

begin
  rewrite(f); write(eof(f):5); list;
  rewrite(f); writeln(f, 12:3, 'ab', true:5); writeln(f); write(f, -7:1); list; list;
  reset(f); read(f, n, c); readln(f); read(f, n); writeln(n:1, c, eoln(f):5);
  rewrite(f); f^ := 'x'; put(f); page(f); writeln(f, 'y'); page(f); write(f, 'z'); list;
  write('open'); page; writeln('new')
end.
