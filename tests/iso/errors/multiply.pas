(* A square past maxint. *)
(* expect: run-time error at line 8 *)
(* message: integer overflow *)
program multiplyerror(output);
var i: integer;
begin
  i := 181; i := sqr(i) div 181 + 1;
  i := sqr(i)
end.
