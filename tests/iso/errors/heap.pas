(* Allocating without end. *)
(* expect: run-time error at line 9 *)
(* message: out of heap *)
program heaperror(output);
type block = array [1..4000] of integer;
var p: ^block;
begin
  while true do
    new(p)
end.
