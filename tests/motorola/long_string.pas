(* expect: run-time error at line 8 *)
(* message: string is too long *)
(* only: ir *)
program longstring(output);
var short: string [3];
begin
  short := 'abc';
  short := concat(short, 'd')
end.
