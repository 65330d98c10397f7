(* dispose names another variant than new did. *)
(* expect: run-time error at line 11 *)
(* message: given to new *)
(* flags: --checks full *)
program disposeformerror(output);
type kind = 1..3;
  node = record case tag: kind of 1, 2: (i: integer); 3: (c: char) end;
var p: ^node;
begin
  new(p, 1); dispose(p, 2); new(p, 1);
  dispose(p, 3)
end.
