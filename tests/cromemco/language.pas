(* The words, numbers, operators, statements and strings of Cromemco Pascal. *)
program language(input, output, never_declared);
label 9999;
const
  bell = '\07'; mask = $FF00; minus_one = $ffffffff; version = 10;
type
  colour = (red, green, blue);
  name = packed array [1..5] of char;
  short = string[3];
var
  a_name_that_is_longer_than_31_letters, i, j: integer;
  big: longint;
  c: char;
  s: string[40];
  t: packed string[10];
  n: name;
  hue: colour;
  {$%+} per%cent: integer; {$%-}

procedure lexical;
begin
  a_name_that_is_longer_than_31_lXXXX := 31; { (* *) is no closer } (* nor is } *)
  writeln(a_name_that_is_longer_than_31_letters:1, mask:6, minus_one:3, $7fff:6, ord(bell):2);
  writeln('\41\y\\\'-''\27', ord('\3'):2, length('\3X'):2, length(''):2, length('\0d\0A'):2);
  {$%+} per%cent := 5; writeln(per%cent) {$%-}
end;

function noisy: boolean;
begin write('!'); noisy := true end;

procedure arithmetic;
begin
  i := maxint; j := -7;
  writeln(i + 1, i * 2, j div 2, j mod 3, 7 mod (j + 4));
  big := i; writeln(big + 1, big * big:12, ord4(i) * 4, ord4('A'), ord4(blue));
  big := 40000; i := big; writeln(i, i and mask, j or 1, not j, not big, $0F0F and 255);
  writeln(200 * 200, ord4(200) * 200, abs(-big), sqr(big):11, odd(big + 1):5);
  if (j > 0) and noisy then write('no');
  if (j < 0) or noisy then writeln('short circuit');
  if version = 7 then writeln('old') else writeln('new')
end;

procedure choices;
begin
  for i := 1 to 3 do
  begin
    case i of 1: write('one ') end;
    case i of 2: write('two '); otherwise: write('other ') end
  end;
  for hue := red to blue do write(hue = green:6, ord(hue):1);
  writeln(true, false:1, 'x':3, 'wide':2, 12345:2, -5:4)
end;

function depth(n: integer): integer;
  procedure inner;
    procedure innermost;
    begin if n = 1 then exit(depth); if n = 2 then exit(inner) end;
  begin innermost; write('i') end;
begin
  depth := n;
  if n = 0 then exit(depth);
  write(depth(n - 1):1);
  inner;
  write('d')
end;

procedure show(word: short);
begin write('<', word, '>') end;

procedure strings;
begin
  s := concat('Here', ', there', ',', ' everywhere');
  writeln(s, length(s):3, pos('there', s):3, pos('Nutmeg', s):2, s[length(s)]:2);
  writeln(copy(s, 7, 5), '|', copy(s, 0, 3), '|', copy(s, 30, 3), '|', copy(s, 19, 30));
  delete(s, 0, 2); delete(s, 30, 2); delete(s, 5, 7); delete(s, 12, 50); writeln(s);
  insert('!', s, 12); insert('?', s, 0); insert('?', s, 14); insert('>', s, 1); writeln(s:15);
  t := 'A'; writeln(t < 'A ', t = 'A', t > '', copy(s, 2, 4) = 'Here');
  c := 'z'; t := c; t[1] := pred(c); c := t[1]; writeln(t, c:2);
  n := 'hello'; writeln(n, n:7, n = 'hello', n < 'help!', n[5]);
  show('ab'); show('c'); show(''); writeln;
  {$R-}
  t := '0123456789'; insert('abc', t, 3); write(t);
  t[0] := chr(4); t := concat(t, s); writeln(t:11)
  {$R+}
end;

function twice(function f(x: integer): integer; x: integer): integer;
begin twice := f(f(x)) end;

function next(x: integer): integer;
begin
  next := x + 1;
  if x = 100 then goto 9999
end;

procedure finish;
begin write('the end'); exit(language) end;

begin
  lexical; arithmetic; choices;
  writeln(depth(3):2);
  strings;
  writeln(twice(next, 1):1);
  writeln(twice(next, 99):1);
9999:
  writeln('jumped');
  for i := 1 to 2 do
    if i = 2 then finish;
  writeln('not reached')
end.
