(* Pascal calls assembly, which calls Pascal and uses its variables. Give the routine for the CPU:
     crosspas run meter.pas 6502.s --target 6502 *)
(* link: tally.pas CPU.s *) (* except: ir *)
program meter(output);
uses tally;

type
  readings = array[1..5] of byte;

const
  week: readings = (200, 17, 255, 3, 90);

(* Clears total, gives each of the first count readings to note, and returns total. *)
function scan(var data: readings; count: byte): integer; external;

procedure report(count: byte);
var
  sum: integer;
begin
  sum := scan(week, count);
  writeln('make ', sum:1)
end;

begin
  report(2);
  report(5);
  report(0)
end.
