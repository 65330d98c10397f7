(* Boolean operators and relations, as conditions and as values. *)
program booleans(output);
var p, q, r: boolean; counts: array [boolean] of integer;

procedure show(b: boolean);
begin
  if b then write('T') else write('F')
end;

begin
  counts[false] := 0; counts[true] := 0;
  for p := false to true do
    for q := false to true do
    begin
      show(p and q); show(p or q); show(not p); show(p = q); show(p <> q);
      show(p < q); show(p <= q); show(p > q); show(p >= q);
      for r := true downto false do
      begin
        write(' ');
        show(p and (q or not r));
        if not (p or q) or (q and r) then show(true) else show(false);
        counts[(p = q) = r] := counts[(p = q) = r] + ord(p) + 1
      end;
      writeln
    end;
  writeln(counts[false]:1, counts[true]:2)
end.
