(* A field width of zero. *)
(* expect: run-time error at line 8 *)
(* message: field width *)
program widtherror(output);
var i: integer;
begin
  i := 0;
  write('x':i)
end.
