(* Disposing of a variable twice. *)
(* expect: run-time error at line 9 *)
(* message: disposed of *)
(* flags: --checks full *)
program disposetwiceerror(output);
var p, q: ^integer;
begin
  new(p); q := p; dispose(p);
  dispose(q)
end.
