(* eoln at the end of a file. *)
(* expect: run-time error at line 8 *)
(* message: past the end *)
program eolnatenderror(output);
var f: text; b: boolean;
begin
  rewrite(f); reset(f);
  b := eoln(f)
end.
