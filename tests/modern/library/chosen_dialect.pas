(* only: ir *)
{$dialect lucidata}
program chosen;
begin
  writeln("six", 6)
end.
