(* Conformant arrays: several dimensions, by value, passed on, and used from nested routines. *)
program conformantarrays(output);
type colour = (red, green, blue);
var
  wide: array [-1..0, 1..3] of integer;
  tall: array [5..7, 0..1] of integer;
  a, b: array [green..blue] of char;
  loose: array [1..5] of char;
  word: packed array [1..3] of char;

procedure number(var m: array [top..bottom: integer; left..right: integer] of integer);
var i, n: integer;
  procedure fill(row: integer);
  var j: integer;
  begin
    for j := left to right do begin n := n + 1; m[row, j] := n end
  end;
begin
  n := 0;
  for i := top to bottom do fill(i);
  m[top] := m[bottom]
end;

procedure line(var v: array [low..high: integer] of integer);
var i: integer;
begin
  for i := low to high do write(v[i]:2);
  write(' |')
end;

procedure show(var m: array [top..bottom: integer] of array [left..right: integer] of integer;
               procedure each(var v: array [low..high: integer] of integer));
var i: integer;
begin
  for i := top to bottom do each(m[i]);
  writeln
end;

procedure shout(s: packed array [first..last: integer] of char);
var i: integer;
begin
  s[last] := '!';
  for i := first to last do write(s[i])
end;

procedure assign(var x, y: array [first..last: colour] of char);
begin
  x := y;
  write(ord(first):2, ord(last):2, x[first]:2, x[last])
end;

procedure squeeze(var u: array [a..b: integer] of char; var p: packed array [c..d: integer] of char);
begin
  pack(u, b - (d - c), p)
end;

begin
  number(wide); number(tall);
  show(wide, line); show(tall, line);
  word := 'abc';
  shout(word); shout('hello'); shout('hello'); writeln(word:4);
  b[green] := 'g'; b[blue] := 'b'; assign(a, b);
  loose[3] := 'x'; loose[4] := 'y'; loose[5] := 'z'; squeeze(loose, word);
  writeln(word:4)
end.
