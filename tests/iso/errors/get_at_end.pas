(* get at the end of a file. *)
(* expect: run-time error at line 8 *)
(* message: past the end *)
program getatenderror(output);
var f: file of integer;
begin
  rewrite(f); write(f, 1); reset(f); get(f);
  get(f)
end.
