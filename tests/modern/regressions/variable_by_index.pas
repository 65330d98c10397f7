(* An index into an array at a fixed address may lead to a variable. *)
(* flags: --checks off *)
(* only: 6502 6800 6809 *)
program peek;
var memory: array [0..65534] of byte absolute 0; x, y: byte; at: word;
begin
  read(y);
  at := word(@x);
  x := y;
  memory[at] := 7;
  writeln(x);
  x := y + 1;
  y := memory[at];
  x := 9;
  writeln(x, ' ', y)
end.
