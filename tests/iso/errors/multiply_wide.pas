(* A product past the 32-bit maxint. *)
(* expect: run-time error at line 9 *)
(* message: integer overflow *)
(* flags: --integer 32 *)
program multiplywideerror(output);
var i: integer;
begin
  i := 46340; i := i * i div i + 1;
  i := i * i
end.
