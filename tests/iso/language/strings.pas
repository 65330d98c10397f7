(* Strings: assignment, comparison, and packing and unpacking. *)
program strings(output);
const greeting = 'don''t';
type name = packed array [1..5] of char;
var
  a, b: name;
  long, longer: packed array [1..600] of char;
  loose: array [-1..8] of char;
  numbers: array [1..6] of integer;
  some: packed array ['a'..'c'] of integer;
  i: integer;

procedure compare(a, b: name);
begin
  write(ord(a < b):2, ord(a <= b):1, ord(a = b):1, ord(a <> b):1, ord(a >= b):1, ord(a > b):1)
end;

begin
  a := greeting; b := a; b[5] := chr(200);
  compare(a, greeting); compare(a, b); compare(b, a); compare('abcde', 'bbcda');
  writeln;

  for i := 1 to 600 do long[i] := 'x';
  longer := long;
  write(ord(long = longer):1);
  longer[600] := 'y'; write(ord(long < longer):1);
  longer[256] := 'a'; writeln(ord(long > longer):1);

  for i := -1 to 8 do loose[i] := chr(ord('b') + i);
  pack(loose, -1, a); i := 4; pack(loose, i, b);
  writeln(a, ' ', b);
  unpack(a, loose, 3);
  for i := -1 to 8 do write(loose[i]);
  writeln;
  for i := 1 to 6 do numbers[i] := 1000 * i;
  pack(numbers, 4, some); unpack(some, numbers, 2);
  for i := 1 to 6 do write(numbers[i]:5);
  writeln
end.
