(* Too few elements remain to fill the packed array. *)
(* expect: run-time error at line 8 *)
(* message: array index out of range *)
program packerror(output);
var a: array [1..5] of char; z: packed array [1..3] of char; i: integer;
begin
  z := 'abc'; i := 3; unpack(z, a, i);
  pack(a, i + 1, z)
end.
