(* `in` compares a large `longword` and a negative number by their values. *)
program membersacrosssigns;
var large: longword; i: integer;
begin
  large := $FFFFFFFF - paramcount; i := paramcount - 1;
  writeln(large in [i], ' ', large in [i..5], ' ', i in [large], ' ', i in [0..large]);
  large := 3 + paramcount;
  writeln(large in [i..5], ' ', large in [i + 4], ' ', i + 4 in [large], ' ', large in [i + 5..9])
end.
