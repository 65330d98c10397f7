(* expect: run-time error at line 7 *)
(* message: string is too long *)
(* except: O0 Os apart *)
PROGRAM LONGLINE;
VAR S:STRING[2];
BEGIN
  READ(S)
END.
