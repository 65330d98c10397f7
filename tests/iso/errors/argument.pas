(* An argument below its parameter's subrange. *)
(* expect: run-time error at line 12 *)
(* message: value out of range *)
program argumenterror(output);
type natural = 0..maxint;
var i: integer;
procedure take(n: natural);
begin
end;
begin
  i := 0; take(i);
  take(i - 1)
end.
