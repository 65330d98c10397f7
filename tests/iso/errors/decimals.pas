(* No decimals. *)
(* expect: run-time error at line 8 *)
(* message: field width *)
program decimalserror(output);
var i: integer;
begin
  i := 0;
  write(1.5:4:i)
end.
