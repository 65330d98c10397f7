(* expect: run-time error at line 12 *) (* message: read past the end of a file *)
(* flags: --checks full *)
program pastendfield(output);
type pair = record left, right: char end;
var files: array [1..2] of file of pair; copy: pair; which: 1..2;
begin
  which := 2;
  rewrite(files[2]); reset(files[2]);
  (* A structure may be copied without a value, and the buffer may be given one. *)
  copy := files[2]^;
  files[2]^.left := 'a'; writeln(files[2]^.left); reset(files[2]);
  copy.left := files[which]^.right
end.
