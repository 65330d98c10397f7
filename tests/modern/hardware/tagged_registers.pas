(* Full checks do not read the tag of a record at a fixed address, which the program never sets. *)
(* flags: --checks full *)
program taggedregisters;
var
  chip: record case mode: Boolean of true: (data: char); false: (n: byte) end absolute -257;
begin
  chip.data := 'a';
  chip.data := 'b';
  writeln
end.
