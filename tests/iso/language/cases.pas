(* Case statements with dense, sparse and negative labels, of every ordinal type. *)
program cases(output);
type suit = (clubs, diamonds, hearts, spades);
var i: integer; s: suit; c: char; b: boolean;

procedure sparse(n: integer);
begin
  case n of
    -32767: write('a');
    -256, 256: write('b');
    -1: write('c');
    0: ;
    255: write('d');
    32767: write('e')
  end
end;

begin
  for i := -3 to 9 do
    case i of
      -3, 9: write('A');
      -2: write('B');
      -1, 1, 3: write('C');
      0: write('D');
      2: write('E');
      4, 5, 6: case i - 4 of 0: write('x'); 1: write('y'); 2: write('z') end;
      7: write('F');
      8: write('G');
    end;
  writeln;
  sparse(-maxint); sparse(-256); sparse(-1); sparse(0); sparse(255); sparse(256); sparse(maxint);
  writeln;
  for s := clubs to spades do
    case s of clubs, spades: write('black '); diamonds, hearts: write('red ') end;
  for c := 'a' to 'c' do
    case c of 'c': write(3:1); 'a': write(1:1); 'b': write(2:1) end;
  for b := false to true do
    case b of true: write('t'); false: write('f') end;
  writeln
end.
