(* Each way of making a pointer to the console, at -256, has a type to itself, so that none is
   made volatile by another. A record's padding keeps its type apart from the others. *)
program origins;
type
  {$IFDEF CPU68000} number = longint; {$ELSE} number = integer; {$ENDIF}
  t1 = record c: char; pad: 0..1 end;
  t2 = record c: char; pad: 0..2 end;
  t3 = record c: char; pad: 0..3 end;
  t4 = record c: char; pad: 0..4 end;
  t5 = record c: char; pad: 0..5 end;
  t6 = record c: char; pad: 0..6 end;
  t7 = record c: char; pad: 0..7 end;
  t8 = record c: char; pad: 0..8 end;
  t9 = record c: char; pad: 0..9 end;
  t10 = record c: char; pad: 0..10 end;
  t11 = record c: char; pad: 0..11 end;
  t12 = record c: char; pad: 0..12 end;
  p6 = ^t6;
  p9 = ^t9;
  p10 = ^t10;
const
  table: array [1..2] of record n: byte; port: p9 end = ((n: 1), (n: 2; port: p9(-256)));
var
  console: number;

procedure moved;
var p: ^t1;
begin move(console, p, sizeof(p)); p^.c := 'a'; p^.c := 'b' end;

procedure overrun;
var r: record before: number; p: ^t2 end; both: array [1..2] of number;
begin
  both[1] := 0; both[2] := console;
  move(both, r.before, sizeof(both));
  r.p^.c := 'c'; r.p^.c := 'd'
end;

procedure tagged;
var r: record case isnumber: Boolean of true: (n: number); false: (p: ^t3) end;
begin
  new(r.p);
  r.isnumber := true; r.n := console; r.isnumber := false;
  with r.p^ do begin c := 'e'; c := 'f' end
end;

procedure inarray;
var r: record case Boolean of true: (n: number); false: (all: array [1..1] of ^t4) end;
begin r.n := console; r.all[1]^.c := 'g'; r.all[1]^.c := 'h' end;

procedure punned;
var p: ^t5; n: ^number;
begin n := @p; n^ := console; p^.c := 'i'; p^.c := 'j' end;

procedure viewed;
var view: ^p6;
begin view := @console; view^^.c := 'k'; view^^.c := 'l' end;

procedure untyped;
var any: pointer; p: ^t7;
begin any := pointer(console); p := any; p^.c := 'm'; p^.c := 'n' end;

procedure stepped;
var p: ^t8;
begin p := nil; dec(p, 128); p^.c := 'o'; p^.c := 'p' end;

procedure constant;
begin table[2].port^.c := 'q'; table[2].port^.c := 'r' end;

procedure filed;
var numbers: file of number; pointers: file of p10; p: p10;
begin
  assign(numbers, 'port.dat'); rewrite(numbers); write(numbers, console); close(numbers);
  assign(pointers, 'port.dat'); reset(pointers); read(pointers, p);
  p^.c := 's'; p^.c := 't'
end;

procedure filled;
var p: ^t11; bytes: ^byte;
begin
  fillchar(p, sizeof(p), $FF);
  bytes := @p;
  {$IFNDEF CPU6502} inc(bytes, sizeof(p) - 1); {$ENDIF}
  bytes^ := 0;
  p^.c := 'u'; p^.c := 'v'
end;

procedure addressed;
var fixed: t12 absolute -256; p: ^t12;
  procedure send(var c: char); begin c := 'w'; c := 'x' end;
begin p := @fixed; send(p^.c) end;

begin
  console := -256;
  moved; overrun; tagged; inarray; punned; viewed; untyped; stepped; constant; filed; filled; addressed;
  writeln
end.
