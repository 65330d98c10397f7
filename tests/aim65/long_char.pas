(* expect: run-time error at line 7 *)
(* only: ir *)
PROGRAM LONGCHAR;
VAR S:STRING[2]; C:CHAR;
BEGIN
  S:='AB';
  C:=S
END.
