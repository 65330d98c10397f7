(* An index past the bound of a conformant array. *)
(* expect: run-time error at line 9 *)
(* message: array index out of range *)
program conformantindexerror(output);
var a: array [1..3] of integer;
procedure fill(var v: array [low..high: integer] of integer);
begin
  v[high] := 0;
  v[high + 1] := 0
end;
begin
  fill(a)
end.
