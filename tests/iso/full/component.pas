(* A copy has the gaps of its original. *)
(* expect: run-time error at line 10 *)
(* message: has no value *)
(* flags: --checks full *)
program componenterror(output);
var a, b: array [1..20] of integer; i: integer;
begin
  for i := 1 to 19 do a[i] := i;
  b := a; i := b[19];
  i := b[20]
end.
