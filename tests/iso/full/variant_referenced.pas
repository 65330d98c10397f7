(* A variant changes while a parameter refers to its field. *)
(* expect: run-time error at line 11 *)
(* message: refers to it *)
(* flags: --checks full *)
program variantreferencederror(output);
type kind = 1..3;
var r: record case tag: kind of 1, 2: (i: integer); 3: (c: char) end;
procedure change(var i: integer);
begin
  r.tag := 2;
  r.tag := 3
end;
begin
  r.tag := 1; change(r.i)
end.
