PROGRAM valueparts(output);
TYPE colour = (red, green, blue); small = -5..5;
  shape = RECORD
    name: alfa;
    CASE kind: colour OF
      red: ();
      green, blue: (size: real; CASE boolean OF true: (marks: SET OF char); false: (step: small))
  END;
VAR shapes: ARRAY [1..4] OF shape;
  grid: ARRAY [colour, 1..3] OF small;
  letters: ARRAY [char] OF boolean;
  zeros: ARRAY [1..300] OF integer;
  head: ^shape; ratio: real; value: integer; i: integer; c: colour;
VALUE
  shapes = (('none', red: ()), <2..3> * ('twin', green: (2, true: (['a'..'c', 'z']))),
            ('last', blue: (-0.5, false: (-5))));
  grid = (<red..green> * (1, <2..3> * -2), (<1..3> * 5));
  letters = (<' '..'`'> * false, <'a'..'z'> * true, <'{'..'~'> * false);
  zeros = (<1..300> * 0);
  head = NIL; ratio = 1.5; value = -maxint;

PROCEDURE descend(depth: integer);
VAR count: integer; word: alfa; row: ARRAY [1..5] OF integer; ones: ARRAY [1..4] OF integer;
VALUE count = 100; word = 'fresh'; row = (1, 2, 3, 4, 5); ones = (<1..4> * -1);
  PROCEDURE spoil;
  BEGIN count := count + depth; word[1] := '*'; row[5] := 0; ones[4] := 0 END;
BEGIN
  write(word:6, row[5]:1, ones[4]:3); spoil;
  IF depth < 2 THEN descend(depth + 1);
  write(count:4)
END;

BEGIN
  FOR i := 1 TO 4 DO write(shapes[i].name:5, ord(shapes[i].kind):1, ' ');
  writeln(shapes[3].size:4:1, 'b' IN shapes[3].marks, 'y' IN shapes[2].marks, shapes[4].step:3);
  FOR c := red TO blue DO FOR i := 1 TO 3 DO write(grid[c, i]:3);
  writeln(letters['`'], letters['q'], letters['~']);
  zeros[7] := 7; writeln(zeros[7] + zeros[300]:1, head = NIL, ratio:4:1, value:9);
  descend(1); writeln; descend(2); writeln
END.
