(* expect: run-time error at line 7 *)
(* message: string is too long *)
(* only: ir *)
PROGRAM LONGLINE;
VAR S:STRING[2];
BEGIN
  READ(S)
END.
