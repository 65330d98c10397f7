(* expect: compile error at line 5 *)
(* message: this source compiles with `--dialect lucidata` *)
PROGRAM HINTED;
BEGIN
  WRITELN("SIX", 6)
END.
