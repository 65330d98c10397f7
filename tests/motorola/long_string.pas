(* expect: run-time error at line 8 *)
(* message: string is too long *)
(* except: O0 Os apart *)
program longstring(output);
var short: string [3];
begin
  short := 'abc';
  short := concat(short, 'd')
end.
