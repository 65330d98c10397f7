(* expect: run-time error at line 5 *)
(* message: out of heap *)
(* flags: --checks off *) (* except: -O0 -Os apart *)
program full_heap; var p: ^string;
begin repeat new(p); dispose(p) until false end.
