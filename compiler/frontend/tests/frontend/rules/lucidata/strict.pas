PROGRAM STRICT;
VAR I : INTEGER; R : RECORD F : CHAR END; T : FILE OF CHAR;
    I : CHAR; (* error: (error 31) *)
    J : INTEGER; A : ALFA;
PROCEDURE P (VAR N : INTEGER); BEGIN N := 0 END; (* error: `var` parameters (error 96) *)
BEGIN
  K := 1; (* error: (error 30) *)
  P(J, J); (* error: (error 33) *)
  WRITE('A'); (* error: apostrophes (error 40) *)
  A := "ABC"; (* error: (error 41) *)
  J := J * A; (* error: (error 50) *)
  WRITE(1:J); (* error: (error 61) *)
  J := 40000; (* error: (error 93) *)
  WITH R DO F := "A"; (* error: `with` (error 99) *)
  POSITION(T, 1) (* error: cannot be positioned *)
END.
