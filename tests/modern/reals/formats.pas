(* Default widths, halves, signs that round away, and fields that are too narrow. *)
program formats;
var s: single; d: double;
begin
  read(s, d);
  writeln(s, '|', d, '|', s:1, '|', d:-5);
  writeln(s:1:1, '|', s:8:0, '|', s:1:-1, '|', d:1:1, '|', d:6:2, '|', d:1:3);
  s := 0;
  writeln(s, '|', s:5:2, '|', -s:1:1)
end.
