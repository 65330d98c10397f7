(* link: user_CPU.s *)
(* except: ir unchecked merged *)
PROGRAM USERDEMO;
VAR B : BYTE;
BEGIN
  B := 200;
  WRITELN(USER(B, "A", 1000))
END.
