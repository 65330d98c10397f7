(* Moving bytes into a node, or moving pointers to it, costs none of its full checks. *)
(* expect: run-time error at line 17 *)
(* message: has no value *)
(* flags: --checks full *)
program unsetaftermove;
type
  link = ^node;
  node = record name: array [1..4] of char; count: integer; next: link end;
var
  all: array [1..2] of link;
  n: integer;
begin
  new(all[1]);
  n := 4;
  fillchar(all[1]^.name, n, '.');
  move(all[1], all[2], sizeof(link));
  writeln(all[2]^.count)
end.
