(* Marking the heap with a pointer costs its type none of the full checks. *)
(* expect: run-time error at line 11 *)
(* message: has no value *)
(* flags: --checks full *)
(* only: 6809 68000 *)
program unsetaftermark;
var start, p: ^integer;
begin
  mark(start);
  new(p);
  writeln(p^);
  release(start)
end.
