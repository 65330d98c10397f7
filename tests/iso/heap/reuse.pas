(* Memory freed as small blocks serves large ones, and the reverse, in a heap that holds few. *)
(* flags: --heap 4200 *)
program reuse(output);
const count = 300;
type
  small = ^smallnode; smallnode = array [1..3] of integer;
  large = ^largenode; largenode = array [1..500] of integer;
var
  smalls: array [1..count] of small; larges: array [1..4] of large;
  round, i, damaged: integer;
begin
  damaged := 0;
  for round := 1 to 4 do
  begin
    for i := 1 to count do begin new(smalls[i]); smalls[i]^[1] := i; smalls[i]^[3] := round end;
    for i := 1 to count do
      if (smalls[i]^[1] <> i) or (smalls[i]^[3] <> round) then damaged := damaged + 1;
    for i := 1 to count do dispose(smalls[i * 7 mod count + 1]);
    for i := 1 to 4 do begin new(larges[i]); larges[i]^[1] := i; larges[i]^[500] := round end;
    for i := 1 to 4 do
      if (larges[i]^[1] <> i) or (larges[i]^[500] <> round) then damaged := damaged + 1;
    for i := 1 to 4 do dispose(larges[i * 3 mod 4 + 1])
  end;
  writeln(damaged:1, ' damaged')
end.
