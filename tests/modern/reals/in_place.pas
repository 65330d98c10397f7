(* The result of an operation on doubles may be one of its operands, or both. *)
program inplace;
var x, y: double;

procedure step(var a, b: double);
begin
  a := a * b;
  a := b + a;
  a := -a;
  a := abs(a) / 2;
  a := sqrt(a)
end;

begin
  read(x, y);
  step(x, y);
  step(y, y);
  writeln(x:1:12, ' ', y:1:12)
end.
