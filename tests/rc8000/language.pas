PROGRAM language(output);
(* except: apart unchecked *)
(* Words, numbers, types and statements. A comment may be in Danish: på dansk. *)
LABEL 1, 0002, 3;
CONST ones = #hFFFFFF; least = #h800000; quotes = '"''';
TYPE day = (mon, tue, wed, thu); name = PACKED ARRAY [1..5] OF char;
  pair = RECORD tag: char; count: integer END;
VAR twelve_chars_a, i, big, calls: integer; d: day; c: iso; short: name; a: alfa;
  table: ARRAY Æ1..3Å OF integer; one, other: ARRAY [1..2] OF pair;
  seen: ARRAY [char] OF boolean; controls: SET OF iso; high: SET OF 0..setmax;
  random, module: integer;

FUNCTION noted(truth: boolean): boolean;
BEGIN calls := calls + 1; noted := truth END;

PROCEDURE wrapping(n: integer);
BEGIN
  writeln(n + 1:9, -n - 2:9, n * n:9, n * 4097:9, sqr(n DIV 2):9, succ(n):9);
  n := -n - 1;
  writeln(-n:9, abs(n):9, n DIV (-1):9, n MOD 10:9, n + n:9, n - 1 > 0)
END;

BEGIN
  twelve_chars_b := #b101 + #o17 + £hff; random := ones; module := least;
  writeln(TWELVE_CHARS_C, random:9, module:9, maxint + 1:9, quotes, """'":3);
  FOR big := maxint TO maxint DO wrapping(big);
  i := -15; writeln(i DIV 7:3, i MOD 7:3, i MOD (-7):3, 15 MOD (-7):3);
  calls := 0;
  writeln(noted(false) AND noted(true), noted(true) OR noted(true), calls:2);

  æ a comment in Danish braces å { and one with mixed ends *)
  FOR i := 1 TO 3 DO tableÆiÅ := i * i;
  writeln(table[3]:1, i:2, ' ÆØÅæøå£', ord('Ø'):3);
  FOR i := 9 TO 1 DO; writeln(i:1);

  writeln(ord(nul):1, ord(ht):2, ord(nl):3, ord(ff):3, ord(dc1):3, ord(em):3, ord(us):3, ord(sp):3,
    ord(del):4, firstch, lastch, alfalength:3, setmax:4);
  c := bel; controls := [nul..us, del]; high := [setmax];
  seen[firstch] := true; seen[lastch] := false;
  writeln(c IN controls, 'a' IN controls, 143 IN high, seen[sp], succ(c) = bs);

  a := 'abc'; short := 'x';
  writeln(a, '|', short, '|', a = 'abc', 'abd' > a, short < 'x!');
  FOR i := 1 TO 2 DO BEGIN one[i].tag := 'a'; one[i].count := i END;
  other := one; write(one = other, one[1] <> other[1]);
  other[2].count := 65538; writeln(one = other, one[2] <> other[2]);

  FOR d := mon TO thu DO
  BEGIN
    CASE d OF mon: write('m'); wed: write('w'); END;
    IF d < thu THEN
      CASE d OF tue: CASE i OF 0: END OTHERWISE write('i') END OTHERWISE write('o')
    ELSE write('.')
  END;
  writeln;

  i := 0; GOTO 1;
  BEGIN write('never'); 1: write('in') END;
  GOTO 2;
  WHILE i < 2 DO BEGIN write(' top'); 2: i := i + 1; IF i = 2 THEN GOTO 3 END;
3:
  writeln(i:2)
END.
