(* Bits less a number may still be too little for a `word`. *)
(* expect: run-time error at line 7 *)
(* message: out of range *)
program negativedifference;
var high: byte; w: word;
begin high := paramcount;
  w := high shl 8 - 1; writeln(w)
end.
