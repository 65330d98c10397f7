(* link: units/counter.pas *)
program host;
uses counter;
begin
  clear; add(5); add(37);
  writeln(total:1)
end.
(* except: apart -Os -O0 *)
