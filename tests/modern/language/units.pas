(* A unit is initialised first, and a goto may pass through its routines. The program's name
   is that of a unit of the run-time library, which does not matter. *)
(* link: counters.pas *)
program heap;
uses counters;

procedure extend;
label found;
var p: ^integer;
  procedure look(n: integer);
  begin
    p^ := n;
    if n * n > 30 then goto found
  end;
begin
  new(p);
  each(10, look);
  writeln('never');
found:
  writeln(p^, ' ', total)
end;

begin
  extend
end.
