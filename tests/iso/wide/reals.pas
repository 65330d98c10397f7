(* 64-bit reals as variables, parameters, results, components and text. *)
(* flags: --real 64 --integer 32 *)
program reals(input, output);
type vector = array [1..3] of real;
var v: vector; f: file of real; x: real; i: integer;

function horner(c: vector; x: real): real;
begin
  horner := (c[1] * x + c[2]) * x + c[3]
end;

function power(x: real; n: integer): real;
begin
  if n = 0 then power := 1 else power := x * power(x, n - 1)
end;

begin
  read(x);
  for i := 1 to 3 do v[i] := i / 3;
  writeln(horner(v, x):1:8, power(1.5, 40):20:7);
  rewrite(f); write(f, sqrt(2), exp(1)); reset(f);
  while not eof(f) do begin read(f, x); write(x:16:13) end;
  writeln;
  x := 2147483646.5;
  writeln(round(x):1, trunc(-x):12, round(0.49999999999999994):2)
end.
