{ Large sets: turns a nondeterministic automaton into a deterministic one, and runs that. }
(* only: ir *)
program subsets(output);

const
  laststate = 47;
  most = 80;

type
  state = 0..laststate;
  states = set of state;
  symbol = 'a'..'c';

var
  moves: array [state, symbol] of states;
  silent: array [state] of states;
  accepting: states;
  found: array [1..most] of states;
  next: array [1..most, symbol] of integer;
  count, seed: integer;

function random(limit: integer): integer;
begin
  seed := (seed * 13 + 7) mod 2039;
  random := seed mod limit
end;

procedure invent;
var
  s: state;
  c: symbol;
begin
  accepting := [];
  for s := 0 to laststate do
  begin
    for c := 'a' to 'c' do
      if random(5) < 2 then moves[s, c] := [random(laststate + 1)] else moves[s, c] := [];
    if random(3) = 0 then silent[s] := [random(laststate + 1)] else silent[s] := [];
    if s mod 7 = 3 then accepting := accepting + [s]
  end;
  for c := 'a' to 'c' do moves[0, c] := moves[0, c] + [0, ord(c) - ord('a') + 1]
end;

procedure close(var group: states);
var
  s: state;
  grown: boolean;
begin
  repeat
    grown := false;
    for s := 0 to laststate do
      if s in group then
        if not (silent[s] <= group) then
        begin
          group := group + silent[s];
          grown := true
        end
  until not grown
end;

function number(group: states): integer;
var
  i: integer;
begin
  found[count + 1] := group;
  i := 1;
  while found[i] <> group do i := i + 1;
  if i > count then count := i;
  number := i
end;

procedure construct;
var
  done: integer;
  s: state;
  c: symbol;
  reached: states;
begin
  found[1] := [0];
  close(found[1]);
  count := 1;
  done := 0;
  while done < count do
  begin
    done := done + 1;
    for c := 'a' to 'c' do
    begin
      reached := [];
      for s := 0 to laststate do
        if s in found[done] then reached := reached + moves[s, c];
      close(reached);
      next[done, c] := number(reached)
    end
  end
end;

function matches(length: integer): integer;
var
  i, at, hits: integer;
begin
  at := 1;
  hits := 0;
  for i := 1 to length do
  begin
    at := next[at, chr(ord('a') + random(3))];
    if found[at] * accepting <> [] then hits := hits + 1
  end;
  matches := hits
end;

begin
  seed := 5;
  invent;
  construct;
  writeln(count:1);
  writeln(matches(200):1)
end.
