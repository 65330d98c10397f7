PROGRAM strict(log); (* error: (error 144) *)
(*$x+ *) (* error: (error 143) *)
TYPE high = SET OF 100..144; (* error: (error 305) *)
  handle = ^text; (* error: (error 110) *)
VAR log, own: text; i: integer; d: 0..9; s: SET OF 0..9;
  row: ARRAY [1..2] OF integer; tight: PACKED ARRAY [1..2] OF integer;
  random: integer; (* error: declaring `random` (error 2) *)
PROCEDURE change(VAR n: integer); BEGIN replace('other') END; (* error: (error 322) *)
PROCEDURE listed(PROCEDURE p(VAR n: integer)); BEGIN END; (* error: (error 6) *)
FUNCTION outer: integer;
  PROCEDURE inner; BEGIN outer := 1 END; (* error: (error 156) *)
BEGIN END;
BEGIN
  read(i); (* error: (error 161) *)
  listed(change); (* error: (error 158) *)
  open(log, 'log');
  open(own, 'own'); (* error: (error 165) *)
  CASE i OF #h800000: END; (* error: (error 309) *)
  d := 10; (* error: (error 312) *)
  s := [1..i]; (* error: (error 315) *)
  change(tight[1]); (* error: (error 323) *)
  i := i DIV 0; (* error: (error 324) *)
  pack(row, 1, tight); (* error: (error 408) *)
  CASE i OF 1: ; OTHERWISE i := 1 END (* error: a default in `case` *)
END.
