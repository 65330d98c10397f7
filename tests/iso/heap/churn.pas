(* Blocks of three sizes come and go at random, and none may overlap another. *)
(* flags: --heap 2400 *)
program churn(output);
const slots = 16;
type
  tiny = char;
  middling = array [1..7] of integer;
  large = array [1..33] of integer;
var
  tinies: array [1..slots] of ^tiny;
  middlings: array [1..slots] of ^middling;
  larges: array [1..slots] of ^large;
  seed, step, n, i, damaged: integer;
begin
  for n := 1 to slots do begin tinies[n] := nil; middlings[n] := nil; larges[n] := nil end;
  seed := 1; damaged := 0;
  for step := 1 to 900 do
  begin
    seed := (seed * 13 + 849) mod 2039;
    n := seed mod slots + 1;
    case seed mod 3 of
      0: if tinies[n] = nil then begin new(tinies[n]); tinies[n]^ := chr(n) end
         else
         begin
           if tinies[n]^ <> chr(n) then damaged := damaged + 1;
           dispose(tinies[n]); tinies[n] := nil
         end;
      1: if middlings[n] = nil then
         begin
           new(middlings[n]);
           for i := 1 to 7 do middlings[n]^[i] := n
         end
         else
         begin
           for i := 1 to 7 do if middlings[n]^[i] <> n then damaged := damaged + 1;
           dispose(middlings[n]); middlings[n] := nil
         end;
      2: if larges[n] = nil then
         begin
           new(larges[n]);
           for i := 1 to 33 do larges[n]^[i] := -n
         end
         else
         begin
           for i := 1 to 33 do if larges[n]^[i] <> -n then damaged := damaged + 1;
           dispose(larges[n]); larges[n] := nil
         end
    end
  end;
  writeln(damaged:1, ' damaged')
end.
