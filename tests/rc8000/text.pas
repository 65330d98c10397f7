PROGRAM texts(input, output);
(* except: apart unchecked *)
VAR i, n: integer; x: real; c: char; a: alfa; f: text;
BEGIN
  a := 'regnecentral'; n := 0;
  writeln(42, true, false, 'c', a, 1234567:2, 7:n);
  writeln(a:n, a:3, a:14, 'xy':0, 'c':0, 'c':3, true:n, false:2);
  writeln(1.5, -1.5, 1E-100:16, -12345.6789:16, 0.0:1, 9.99999999);
  writeln(3.14159:8:3, -3.14159:1:1);
  writeln(sinh(0.001) * 1000:14:12, sinh(-0.9):16:12, sinh(3):16:12, arcsin(0.5) * 6:15:12, arcsin(0):4:1);
  FOR i := 1 TO 8 DO BEGIN read(n); write(n:9) END;
  writeln;
  FOR i := 1 TO 4 DO BEGIN read(x); write(x:9:2) END;
  readln; writeln;
  WHILE NOT eoln DO BEGIN read(c); write(c) END;
  read(c); writeln('<', c, '>');
  rewrite(f); write(f, 'one'); page(f); write(f, nl, 'two', em, 'unseen'); reset(f);
  WHILE NOT eof(f) DO
  BEGIN
    WHILE NOT eoln(f) DO BEGIN write(ord(f^):4); get(f) END;
    readln(f); writeln
  END
END.
