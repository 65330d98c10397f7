(* Resetting a file that was never written. *)
(* expect: run-time error at line 7 *)
(* message: never been opened *)
program resetunwrittenerror(output);
var f: text;
begin
  reset(f)
end.
