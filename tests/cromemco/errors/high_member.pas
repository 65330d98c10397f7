(* expect: run-time error at line 5 *)
(* message: set member *)
(* except: -O0 -Os apart *)
program high_member; var s: set of 0..300; i: integer;
begin i := 301; s := [i] end.
