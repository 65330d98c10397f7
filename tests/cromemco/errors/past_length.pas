(* expect: run-time error at line 5 *)
(* message: index out of range *)
(* except: -O0 -Os apart *)
program past_length; var s: string[9];
begin s := 'abc'; s[4] := 'd' end.
