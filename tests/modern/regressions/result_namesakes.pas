(* A function's result differs from whatever its block declares with the same name. *)
program resultnamesakes;

function b: integer;
  procedure give; begin b := 2 end;
  const b: integer = 20;
begin give; inc(b); write(b, ' ') end;

function c: integer;
  procedure give; begin c := 3 end;
  procedure c(n: integer); begin if n > 0 then c(n - 1); write(n, ' ') end;
begin give; c(1) end;

function d: integer;
  procedure give; begin d := 4 end;
  label d;
  procedure leave; begin goto d end;
begin give; leave; write('missed '); d: end;

begin writeln(b); writeln(c); writeln(d) end.
