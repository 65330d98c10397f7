(* except: O0 apart unchecked *)
(* expect: run-time error at line 16 *) (* message: out of range for its enumeration *)
PROGRAM REALS;
(* THE LAYOUT OF REALS, AND HOW FAR AN ENUMERATION GOES, AS VERSION 2.2 HAS THEM. *)
VAR X : REAL; HUE : (RED, GREEN);
BEGIN
  X := 0;
  WRITELN(X, X:7, X:6, X:8:2, X:2:1, X:4:0);
  X := 1234.5678;
  WRITELN(X, -X, X:20, X:10, X:7, -X:7);
  WRITELN(X:8:2, -X:8:2, X:6:2, X:6:0, -0.00126:6:2, 0.999:5:2, "AB":0);
  HUE := RED;
  REPEAT HUE := SUCC(HUE) UNTIL HUE > GREEN;
  WRITELN(ORD(HUE), HUE IN [RED, GREEN]:6);
  REPEAT
    HUE := PRED(HUE)
  UNTIL FALSE
END.
