PROGRAM valueparts(output);
CONST one = 1;
TYPE pair = RECORD a, b: integer END;
  choice = RECORD a: char; CASE boolean OF true: (b: 1..3) END;
VAR r1, r2, r3: ARRAY [1..3] OF integer; p1, p2: pair; c1, c2, c3, c4: choice;
  i, j, outer: integer; f: text; a: alfa;
VALUE
  one = 1; (* error: not among the variables of this block (error 116) *)
  f = 1; (* error: (error 116) *)
  i = 1;
  i = 2; (* error: two values (error 153) *)
  j = (1); (* error: (error 151) *)
  r1 = (1, 2); (* error: has 3 elements, but the list has 2 (error 152) *)
  r2 = (1, <3..3> * 0); (* error: (error 148) *)
  r3 = (<1..maxint> * 0); (* error: (error 152) *)
  p1 = (1, 2, 3); (* error: (error 150) *)
  p2 = (1, 2: (3)); (* error: (error 149) *)
  c1 = ('a', 2); (* error: (error 151) *)
  c2 = ('a', false: ()); (* error: (error 317) *)
  c3 = ('a', 1: (1)); (* error: (error 135) *)
  c4 = ('a', true: (4)); (* error: (error 312) *)
  a = 'thirteen long'; (* error: (error 313) *)
PROCEDURE p(n: integer);
VALUE outer = 1; (* error: (error 116) *)
  n = 1; (* error: (error 116) *)
BEGIN END;
BEGIN
END.
