(* Writing a file that was never opened. *)
(* expect: run-time error at line 7 *)
(* message: not open for writing *)
program neveropenederror(output);
var f: text;
begin
  writeln(f)
end.
