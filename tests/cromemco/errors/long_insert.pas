(* expect: run-time error at line 5 *)
(* message: too long *)
(* except: -O0 -Os apart *)
program long_insert; var s: string[4];
begin s := 'abc'; insert('xy', s, 2) end.
