(* A variant loses its values when another becomes active. *)
(* expect: run-time error at line 10 *)
(* message: has no value *)
(* flags: --checks full *)
program variantchangederror(output);
type kind = 1..3;
var r: record case tag: kind of 1, 2: (i: integer); 3: (c: char) end;
begin
  r.tag := 1; r.i := 5; r.tag := 3; r.tag := 1;
  r.i := r.i + 1
end.
