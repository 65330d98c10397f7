PROGRAM fullchecks(output);
(* flags: --checks full *) (* only: ir 6809 68000 *) (* except: O0 apart *)
(* expect: run-time error at line 10 *) (* message: disposed of *)
VAR p, q: ^integer; i, n: integer;
VALUE n = 3;
BEGIN
  FOR i := 1 TO n DO;
  writeln(i:1);
  new(p); new(q); q^ := 1; dispose(p);
  writeln(q^)
END.
