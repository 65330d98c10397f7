(* `move` on volatile bytes still allows its places to overlap. *)
program overlapping;
var line: packed array [1..6] of char; volatile;
begin
  line := 'abcdef'; move(line[1], line[3], 4); writeln(line);
  line := 'abcdef'; move(line[3], line[1], 4); writeln(line);
  move(line[1], line[2], 0); fillchar(line[2], 3, '.'); writeln(line)
end.
