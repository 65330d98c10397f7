(* Following nil. *)
(* expect: run-time error at line 8 *)
(* message: nil pointer *)
program nilpointererror(output);
var p: ^integer;
begin
  new(p); p^ := 1; p := nil;
  p^ := 2
end.
