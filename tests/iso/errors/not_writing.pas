(* Writing a file that is being read. *)
(* expect: run-time error at line 8 *)
(* message: not open for writing *)
program notwritingerror(output);
var f: file of integer;
begin
  rewrite(f); reset(f);
  write(f, 1)
end.
