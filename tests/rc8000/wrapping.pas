{ Integers have 24 bits at every step of an expression, not only at its end. }
(* flags: --dialect rc8000 *)
(* except: apart unchecked *)
program wrapping(input, output);
var a, b: integer; small: 0..4095;
begin
  read(a, b, small);
  writeln(a + b - a, a * b + a * a - b, (a + a) * (b + b) * 3);
  writeln((a + b) div 2, (a * 3 + b) mod 7, abs(a + b + 1), a + b + 1 < 0);
  writeln(small * small - 8388607, small * small * small + 1, (small * small - 1) div 5)
end.
