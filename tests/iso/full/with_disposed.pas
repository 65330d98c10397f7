(* Disposing of the record of a with statement. *)
(* expect: run-time error at line 14 *)
(* message: refers to it *)
(* flags: --checks full *)
program withdisposederror(output);
type node = record i: integer end;
var p, q: ^node;
begin
  new(p); new(q);
  with q^ do i := 1;
  with p^ do
  begin
    dispose(q);
    dispose(p)
  end
end.
