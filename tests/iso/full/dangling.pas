(* Storing through a copy of a pointer that was disposed of. *)
(* expect: run-time error at line 9 *)
(* message: disposed of *)
(* flags: --checks full *) (* except: apart *)
program danglingerror(output);
var p, q: ^integer;
begin
  new(p); q := p; dispose(p); new(p);
  q^ := 1
end.
