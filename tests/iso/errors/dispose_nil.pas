(* Disposing of nil. *)
(* expect: run-time error at line 8 *)
(* message: nil pointer *)
program disposenilerror(output);
var p: ^integer;
begin
  p := nil;
  dispose(p)
end.
