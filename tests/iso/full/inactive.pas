(* A field of another variant than the tag selects. *)
(* expect: run-time error at line 10 *)
(* message: not active *)
(* flags: --checks full *)
program inactiveerror(output);
type kind = 1..3;
var r: record case tag: kind of 1, 2: (i: integer); 3: (c: char) end;
begin
  r.tag := 1; r.i := 5; r.tag := 2; r.i := r.i + 1;
  r.c := 'a'
end.
