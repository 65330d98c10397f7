(* expect: run-time error at line 5 *)
(* message: cannot be opened *)
(* except: -O0 -Os apart *)
program no_file; var t: text;
begin reset(t, 'absent') end.
