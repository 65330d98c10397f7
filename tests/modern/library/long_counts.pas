(* A position, a count or a width may be an integer of any type. *)
program longcounts;
var s: string; t: string[5]; big, least: longint; w: word; huge: longword; f: text;

procedure measure;
var c: char; n: longint;
begin
  reset(f); n := 0;
  while not eoln(f) do begin read(f, c); inc(n) end;
  write(n, c, ' '); rewrite(f)
end;

begin
  big := 65538 + paramcount; least := -65534 + paramcount; w := 40000 + paramcount;
  huge := $FFFF0002 + paramcount;
  s := 'abcdef';
  writeln(copy(s, 2, big), '|', copy(s, 2, w), '|', copy(s, 2, huge), '|', copy(s, 2, 100000));
  writeln(copy(s, big, 1), '|', copy(s, least, 1), '|', copy(s, 2, least), '|', paramstr(big - 1));
  {$Q+} writeln(copy(s, 2, hi(w) * lo(big - 3)));
  delete(s, big, 1); delete(s, 1, least); delete(s, 5, big);
  insert('>', s, big); insert('<', s, least); writeln(s);
  str(7:big, t); write('[', t, ']'); str(7:least, t); write('[', t, ']');
  str(0.5:1:w, t); writeln('[', t, ']');
  writeln(7:least, 'ab':least, s:least);
  rewrite(f);
  write(f, 7:w - 7000); measure;
  write(f, s:w - 7000); measure;
  writeln
end.
