{ The operators on reals: four bodies move under gravity, and their energy is watched. }
(* only: ir *)
program orbits(output);

const
  bodies = 4;
  step = 0.02;

type
  vector = record x, y: real end;
  body = record
    position, velocity: vector;
    mass: real
  end;

var
  sky: array [1..bodies] of body;
  tick: integer;

procedure create;
var
  i: integer;
begin
  for i := 1 to bodies do
    with sky[i] do
    begin
      position.x := (i - 1) * 1.25;
      position.y := 0;
      velocity.x := 0;
      if i = 1 then velocity.y := 0 else velocity.y := sqrt(40 / position.x);
      if i = 1 then mass := 40 else mass := i / 50
    end
end;

procedure attract(var one, other: body);
var
  dx, dy, square, pull: real;
begin
  dx := one.position.x - other.position.x;
  dy := one.position.y - other.position.y;
  square := sqr(dx) + sqr(dy);
  pull := step / (square * sqrt(square));
  dx := dx * pull;
  dy := dy * pull;
  one.velocity.x := one.velocity.x - dx * other.mass;
  one.velocity.y := one.velocity.y - dy * other.mass;
  other.velocity.x := other.velocity.x + dx * one.mass;
  other.velocity.y := other.velocity.y + dy * one.mass
end;

procedure advance;
var
  i, j: integer;
begin
  for i := 1 to bodies - 1 do
    for j := i + 1 to bodies do attract(sky[i], sky[j]);
  for i := 1 to bodies do
    with sky[i] do
    begin
      position.x := position.x + step * velocity.x;
      position.y := position.y + step * velocity.y
    end
end;

function energy: real;
var
  i, j: integer;
  sum: real;
begin
  sum := 0;
  for i := 1 to bodies do
    with sky[i] do
    begin
      sum := sum + 0.5 * mass * (sqr(velocity.x) + sqr(velocity.y));
      for j := i + 1 to bodies do
        sum := sum - mass * sky[j].mass
          / sqrt(sqr(position.x - sky[j].position.x) + sqr(position.y - sky[j].position.y))
    end;
  energy := sum
end;

begin
  create;
  writeln(round(-1000 * energy):1);
  for tick := 1 to 20 do advance;
  writeln(round(-1000 * energy):1);
  writeln(round(1000 * abs(sky[2].position.x)):1)
end.
