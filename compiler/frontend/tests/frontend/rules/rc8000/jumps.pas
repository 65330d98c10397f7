PROGRAM jumps(output);
(*$q- *) (* warning: an option is *)
LABEL 1;
BEGIN
  GOTO 1; (* warning: (error 321) *)
  IF false THEN 1: writeln
END.
