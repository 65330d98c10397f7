(* expect: run-time error at line 7 *)
(* except: O0 Os apart *)
PROGRAM LONGCHAR;
VAR S:STRING[2]; C:CHAR;
BEGIN
  S:='AB';
  C:=S
END.
