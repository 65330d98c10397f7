(* Allocating without end, in a program that also disposes. *)
(* expect: run-time error at line 10 *)
(* message: out of heap *)
program heapreusederror(output);
type block = array [1..4000] of integer;
var p: ^block; q: ^char;
begin
  new(q); dispose(q);
  while true do
    new(p)
end.
