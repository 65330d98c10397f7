{ Records, pointers and the heap: shortest routes through a graph, with a priority queue. }
(* only: ir *)
program routes(output);

const
  towns = 120;
  far = 30000;

type
  town = 1..towns;
  link = ^road;
  road = record
    destination: town;
    miles: integer;
    next: link
  end;
  visit = record
    place: town;
    miles: integer
  end;

var
  roads: array [town] of link;
  distance: array [town] of integer;
  queue: array [1..500] of visit;
  waiting, seed, round, total: integer;

function random(limit: integer): integer;
begin
  seed := (seed * 13 + 7) mod 2039;
  random := seed mod limit
end;

procedure connect(origin, target: town; length: integer);
var
  added: link;
begin
  new(added);
  with added^ do
  begin
    destination := target;
    miles := length;
    next := roads[origin]
  end;
  roads[origin] := added
end;

procedure build;
var
  here, there: town;
  i: integer;
begin
  for here := 1 to towns do
  begin
    roads[here] := nil;
    connect(here, here mod towns + 1, 90);
    for i := 1 to 2 do
    begin
      there := random(towns) + 1;
      connect(here, there, random(64) + 1)
    end
  end
end;

procedure demolish;
var
  here: town;
  gone: link;
begin
  for here := 1 to towns do
    while roads[here] <> nil do
    begin
      gone := roads[here];
      roads[here] := gone^.next;
      dispose(gone)
    end
end;

procedure push(place: town; miles: integer);
var
  at: integer;
  rising: boolean;
begin
  waiting := waiting + 1;
  at := waiting;
  rising := true;
  while rising and (at > 1) do
    if queue[at div 2].miles > miles then
    begin
      queue[at] := queue[at div 2];
      at := at div 2
    end
    else rising := false;
  queue[at].place := place;
  queue[at].miles := miles
end;

procedure pop(var nearest: visit);
var
  at, child: integer;
  moved: visit;
begin
  nearest := queue[1];
  moved := queue[waiting];
  waiting := waiting - 1;
  at := 1;
  child := 2;
  while child <= waiting do
  begin
    if child < waiting then
      if queue[child + 1].miles < queue[child].miles then child := child + 1;
    if queue[child].miles < moved.miles then
    begin
      queue[at] := queue[child];
      at := child;
      child := 2 * at
    end
    else child := waiting + 1
  end;
  queue[at] := moved
end;

function farthest(start: town): integer;
var
  here: town;
  current: visit;
  way: link;
  longest: integer;
begin
  for here := 1 to towns do distance[here] := far;
  distance[start] := 0;
  waiting := 0;
  longest := 0;
  push(start, 0);
  while waiting > 0 do
  begin
    pop(current);
    if current.miles = distance[current.place] then
    begin
      longest := current.miles;
      way := roads[current.place];
      while way <> nil do
        with way^ do
        begin
          if current.miles + miles < distance[destination] then
          begin
            distance[destination] := current.miles + miles;
            push(destination, distance[destination])
          end;
          way := next
        end
    end
  end;
  farthest := longest
end;

begin
  seed := 11;
  total := 0;
  for round := 1 to 2 do
  begin
    build;
    total := total + farthest(1) + farthest(40) + farthest(80);
    demolish
  end;
  writeln(total:1)
end.
