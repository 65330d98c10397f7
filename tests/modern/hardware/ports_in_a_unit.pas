(* A unit writes a register every time, however it is compiled. -256 is the console. *)
(* link: ports.pas *)
program portsinaunit;
uses ports;
var
  console: char absolute -256;
  asrecord: chip absolute -256;
  asarray: cell absolute -256;
  clock: byte absolute -244;
  given: pchar;
begin
  byreference(console);
  bypointer(pchar(-256));
  current := @console; byvariable;
  byrecord(asrecord);
  byarray(asarray);
  byfilling(console);
  wait(clock);
  given := port; given^ := 'n'; given^ := 'o';
  writeln
end.
