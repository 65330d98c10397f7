(* Under full checks, what the library supplies and what lies in bits both count as set. *)
(* flags: --checks full *)
(* arguments: word *)
(* only: 6809 68000 *)
(* except: -O2 -Os *)
(* expect: run-time error at line 18 *)
(* message: variant that is not active *)
program tracked;
var
  r: packed record low: 0..7; case odd: boolean of true: (n: 0..511); false: (c: char) end;
  bits: packed array [1..20] of boolean;
  p: ^integer;
begin
  r.low := 5; r.odd := true; r.n := 300; bits[11] := true;
  new(p); p^ := argc;
  writeln(r.low:1, r.n:4, bits[11], argv[p^]^);
  writeln(stderr);
  writeln(r.c)
end.
