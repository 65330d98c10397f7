(* Reading a file that is being written. *)
(* expect: run-time error at line 8 *)
(* message: not open for reading *)
program notreadingerror(output);
var f: text; c: char;
begin
  rewrite(f); write(f, 'a');
  read(f, c)
end.
