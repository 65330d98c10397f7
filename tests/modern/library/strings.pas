program strings;
{ Every operation on strings, at the edges of their lengths. }
type
  short = string[5];
  entry = record name: short; age: byte end;
  colour = (red, Green, blue);
const
  greeting: string[10] = 'hello';
  people: array [1..2] of entry = ((name: 'Ann'; age: 31), (name: 'B'; age: 2));
  both = 'con' + 'stant' + '!';
var
  s, t: string; tiny: short; c: char; i, code: integer; n: longint; x: real; d: double;
  letters: packed array [1..3] of char; hue: colour; truth: boolean;

function twice(text: string): string;
begin twice := text + text end;

function marked(text: short): short;
begin text[1] := '*'; marked := text end;

function size(text: short): integer;
begin size := length(text) end;

function reversed(text: string): string;
begin
  if text = '' then reversed := '' else reversed := reversed(copy(text, 2, 255)) + text[1]
end;

procedure parse(text: string);
begin
  n := -1;
  val(text, n, code);
  write(n, '/', code, ' ')
end;

begin
  s := greeting; c := ','; letters := 'abc';
  s := s + c + ' ' + letters;
  writeln(s, length(s):3, ord(s[0]):3, '|', people[1].name:5, people[2].name:0, '|', both, length(both));
  tiny := s;
  writeln(tiny, ' ', marked(s), ' ', s[1], ' ', size(s), size('ab'), size(c), ' ', twice(tiny), ' ', reversed('stop'));
  writeln(s < 'hello', s > 'hello', 'a' < 'ab', tiny = 'hello', tiny = 'hello ', '' = copy(s, 0, 2), c <> tiny);
  writeln(pos('lo', s), pos('c', s):3, pos('', s):2, pos('abcd', s):2, pos(s, s):2, pos(s, tiny):2);
  writeln(copy(s, 8, 99), '|', copy(s, 11, 1), '|', copy(s, 2, -1), '|', concat('<', tiny, '>', c));
  delete(s, 6, 1); delete(s, 0, 3); delete(s, 9, 300); insert('[', s, -4); insert(']', s, 999);
  writeln(s);
  tiny := 'abc'; insert(tiny, tiny, 2); write(tiny, ' ');
  tiny := 'ab'; tiny := tiny + tiny; tiny := tiny + tiny; write(tiny, ' ');
  tiny := 'xy'; tiny := 'w' + tiny; writeln(tiny, upcase('q'), upcase('{'));
  t := '';
  for i := 1 to 300 do t := t + chr(ord('a') + i mod 26);
  writeln(length(t), t[255], length(twice(t)):4, pos('tuv', copy(t, 250, 9)):2);
  str(-42:5, s); str(100000, t); write(s, ' ', t, ' ');
  str(1234567, tiny); str(2.5:6:2, s); d := 0.125; str(d:1:3, t); writeln(tiny, s, ' ', t);
  parse(' -70000'); parse('12x'); parse(''); parse('x'); parse('7 '); parse('99999999999'); writeln;
  val('1.5e2', x, code); write(x:1:1, code:2); val('1.', d, code); writeln(code:2);
  readln(s); read(tiny); readln(t); readln(hue, truth);
  writeln(s, '|', tiny, '|', t, '|', hue, truth:5);
  for hue := red to blue do write(hue:6);
  writeln
end.
