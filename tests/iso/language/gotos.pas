(* Gotos within a routine, out of functions, and to an older activation through a parameter. *)
program gotos(output);
label 1, 2, 9999;
var n, i: integer;

procedure quit;
begin
  goto 9999
end;

function risky(n: integer): integer;
begin
  if n > 2 then goto 1;
  risky := n
end;

procedure nothing;
begin
end;

procedure layer(depth: integer; procedure escape);
label 5, 6;
  procedure tofive;
  begin
    goto 5
  end;
  procedure tosix;
  begin
    if depth = 1 then goto 6
  end;
begin
  if depth = 5 then escape
  else if depth = 2 then layer(depth + 1, tofive)
  else layer(depth + 1, escape);
  tosix;
  write(' returned');
5: write(' five', depth:1);
6: write(' six', depth:1)
end;

begin
  n := 0;
2: n := n + 1;
  for i := 1 to 10 do
    if (i = 3) and (n < 3) then goto 2;
  write(n:1);
  for i := 1 to 5 do write(risky(i) + risky(1):2);
  write('never');
1: writeln;
  layer(1, nothing);
  quit;
  write('never');
9999: writeln(' end')
end.
