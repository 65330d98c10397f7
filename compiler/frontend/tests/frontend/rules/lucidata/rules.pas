PROGRAM RULES;
VAR NIL, WITH : INTEGER;
    COUNTER : CHAR;
    COUNTED : CHAR; (* error: declared twice (error 31) *)
PROCEDURE PASS (VAR A : ARRAY [LOW..HIGH : INTEGER] OF CHAR);
BEGIN
  NIL := USER(A); (* error: cannot be passed by value *)
  WITH := USER (* error: at least 1 argument *)
END;
BEGIN
END.
