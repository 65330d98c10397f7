(* link: user.s *)
(* only: 6809 *)
PROGRAM USERDEMO;
VAR B : BYTE;
BEGIN
  B := 200;
  WRITELN(USER(B, "A", 1000))
END.
