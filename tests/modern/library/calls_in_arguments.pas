(* A call in the argument of a standard routine is made once, and may use that routine too. *)
program callsinarguments;
var
  a, codes: array [0..2] of integer; x: array [0..2] of real; calls: integer;
  names: array [0..2] of packed array [1..3] of char; s: array [0..2] of string[9];

function parsed(s: string): integer;
var n, code: integer; x: real; t: string[9];
begin
  inc(calls); str(calls, t); val('9.5', x, code);
  val(s, n, code);
  if code = 0 then parsed := n else parsed := 1
end;

function letter: char;
begin inc(calls); letter := 'a' end;

begin
  calls := 0;
  val('42', a[parsed('x')], codes[parsed('2')]); writeln(a[1], ' ', codes[2]);
  val('4x', a[parsed('1')], codes[parsed('0')]); writeln(a[1], ' ', codes[0]);
  val('2.5', x[parsed('x')], codes[parsed('x')]); writeln(x[1]:1:1, ' ', codes[1]);
  str(123:parsed('5'), s[parsed('2')]); writeln(s[2]);
  calls := 0;
  names[0] := 'abc';
  writeln(length(letter), ' ', length(names[parsed('0')]), ' ', length(names[0]), ' ', calls)
end.
