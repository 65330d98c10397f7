(* Bytes, addresses, the heap and the command line. *)
(* except: -Os unchecked *)
(* arguments: first second *)
(* expect: exit status 9 *)
program memory;
type
  block = array [1..20] of integer;
var
  line: packed array [1..10] of char;
  numbers: block;
  p, q: ^block;
  n: ^integer;
  top: ^longint;
  before: longint;
  s: string[20];
  i: integer;

procedure target;
begin end;

begin
  fillchar(line, sizeof(line), '.'); fillchar(line[3], 2, 'x'); fillchar(line, -1, '?'); writeln(line);
  line := 'abcdefghij'; moveleft(line[3], line[1], 5); write(line);
  line := 'abcdefghij'; moveleft(line[1], line[3], 6); write(line:11);
  line := 'abcdefghij'; moveright(line[1], line[3], 6); write(line:11);
  line := 'abcdefghij'; moveright(line[3], line[1], 6); writeln(line:11);
  numbers[1] := 1234; moveleft(numbers[1], numbers[2], sizeof(integer) * 19); writeln(numbers[20]);
  line := '   word   '; s := 'ab';
  writeln(scaneq(10, 'r', line):2, scanne(10, ' ', line):2, scaneq(10, 'z', line):3,
    scanne(-9, ' ', line[10]):3, scaneq(-4, 'z', line[10]):3, scaneq(3, 'b', s):2);

  n := @numbers[2]; n^ := 5;
  n := pointer(ord(n) + sizeof(integer)); n^ := 6;
  writeln(numbers[2]:1, numbers[3]:2, ord4(n) - ord(@numbers):2, ord(nil):2, @target <> nil);

  mark(top); before := memavail;
  new(p); new(q); p^[1] := 7;
  writeln(before - memavail:1, argv[2]^:7);
  q := p; dispose(p); dispose(p); writeln(p = nil, q^[1]:2);
  release(top);
  mark(top); before := memavail;
  for i := 1 to 3 do new(p);
  release(top); writeln(memavail = before);
  new(p); fillchar(p^, sizeof(block), 'x');

  write(argc:1);
  for i := 1 to argc do write(' ', argv[i]^, length(argv[i]^):2);
  s := argv[1]^; writeln(s:6);
  writeln(stderr, 'not part of the output');
  halt(9)
end.
