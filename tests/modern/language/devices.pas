(* Every access to a fixed address happens, however the address is reached. *)
program devices;
type port = ^char;
var console: char absolute -256; direct: port; c: char;

procedure stutter(var register: char; c: char);
begin
  register := c; register := c
end;

begin
  console := 'a'; console := 'a';
  stutter(console, 'b');
  direct := port(-256); direct^ := 'c'; direct^ := 'c';
  c := console; c := console;
  writeln(c)
end.
