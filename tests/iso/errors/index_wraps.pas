(* An index whose low byte alone would do. *)
(* expect: run-time error at line 8 *)
(* message: array index out of range *)
program indexwrapserror(output);
var a: array [0..9] of char; i: integer;
begin
  i := 257;
  a[i] := 'b'
end.
