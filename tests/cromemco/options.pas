(* Units found by $U, the names that one passes on from another, $I, $S and $C. *)
(* link: units/shapes.pas units/drawing.pas units/counter.pas *)
(* except: -O0 unchecked *)
program options;
uses {$U units/drawing.obj} drawing;
uses {$U units/counter.obj} counter;
{$%+,Q+}
var title: label%;

{$I report.inc}

{$C-}
procedure unfinished;
  procedure inner; begin exit(unfinished) end;
begin inner; title := 'never' end;
{$C+}

begin
  known := []; title := 'circle'; clear;
  learn(300, title); add(2);
  report
end.
