(* A string with a character missing. *)
(* expect: run-time error at line 9 *)
(* message: has no value *)
(* flags: --checks full *)
program stringerror(output);
var s: packed array [1..2] of char;
begin
  s[1] := 'a';
  write(s:1)
end.
