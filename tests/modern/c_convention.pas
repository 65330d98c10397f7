(* only: 68000 *)
(* link: c_convention.s *)
program c_convention;

var
  cell: longint;
  Shared_Count: longint; cexternal;

function Mix(a: shortint; b: byte; c: integer; d: longint): longint; cexternal;
function Store(var target: longint; value: longint): pointer; cexternal;
function Negate(padding: char; x: double): double; cexternal;
function Same(x: single): single; cexternal;

function apply(function f(x: single): single): single;
begin
  apply := f(2.5)
end;

begin
  writeln(Mix(-1, 200, -300, 100000));
  writeln(Store(cell, 77) = @cell, ' ', cell);
  writeln(Negate('x', 1.25):0:2, ' ', apply(Same):0:1);
  writeln(Shared_Count)
end.
