(* An index just below the bounds. *)
(* expect: run-time error at line 8 *)
(* message: array index out of range *)
program indexbelowerror(output);
var a: array [-3..3] of char; i: integer;
begin
  i := -3; a[i] := 'a';
  a[i - 1] := 'b'
end.
