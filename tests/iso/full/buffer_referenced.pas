(* A file moves while a parameter refers to its buffer. *)
(* expect: run-time error at line 9 *)
(* message: refers to it *)
(* flags: --checks full *)
program bufferreferencederror(output);
var f: text;
procedure send(var c: char);
begin
  put(f)
end;
begin
  rewrite(f); f^ := 'a'; send(f^)
end.
