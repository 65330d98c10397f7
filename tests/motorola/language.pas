program language(input, output);
(* The language of chapters 2 to 8. *)
label 10, rows;
type colour = (red, green, long_name_of_blue);
var port [origin 16#7000], mirror [origin 16#7000], i: integer;
const mask = 16#FFFE;
var packed, calls: integer;
    name: string [8]; word: array [1..4] of char; hue: colour; truth: Boolean;
    shape: record
      ;
      case round: Boolean of true: (radius: integer);; false: (side: integer)
    end;

function noted(b: Boolean): Boolean;
begin calls := calls + 1; noted := b end;

procedure count;
begin for i := 1 to 3 do write(i:2) end;

function sum(function f, g: integer; n: integer): integer;
begin sum := f(n, 1) + g(n) end;

function difference(a: integer; b: integer): integer;
begin difference := a - b end;

function square(a: integer): integer;
begin square := a * a end;

begin
  port := mask; packed := -7; calls := 0;
  writeln(mirror, packed mod 3, 12345:2, true, false, true:6, 'wide':2);
  if noted(false) and noted(true) or noted(true) then count;
  writeln(calls, sum(difference, square, 5));
  i := 0;
  rows: while true do
  begin
    10: repeat
      i := i + 1;
      if i = 2 then exit 10;
      if i = 5 then exit rows;
      case i of 1: ; ; 3: exit otherwise: write('o'); write('k') end
    until false;
    write(i:2)
  end;
  writeln(i:2);
  name := concat('ab', 'c', 'def'); insert('XYZ', name, 3); word := 'abXY';
  writeln(name, copy(name, 3, 3):4, pos(name, 'Z'):2, pos(name, 'q'):2, word:5);
  writeln(word = copy(name, 1, 4), word < name, word = 'abXY  ', 'a' < 'a!', 'b' > 'a  ');
  readln(hue, truth); readln(name); get; write(input@); output@ := '!'; put;
  writeln(ord(hue):2, truth:6, name);
  shape.round := true; shape.radius := 2; shape.round := false; shape.side := 3;
  writeln(shape.side, 1.5:4:1)
end.
