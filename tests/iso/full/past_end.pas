(* expect: run-time error at line 9 *) (* message: read past the end of a file *)
(* flags: --checks full *)
program pastend(output);
var f: file of integer; n: integer;
begin
  rewrite(f); write(f, 7);
  reset(f); read(f, n);
  writeln(n:1);
  read(f, n)
end.
