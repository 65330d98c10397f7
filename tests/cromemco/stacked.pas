(* The calling convention of Appendix E, as an assembly routine sees it. *)
(* only: 68000 *)
(* link: stacked.s *)
program stacked;
type
  members = set of 0..47;
  point = record x, y: integer end;
  title = string[9];
var total: longint;

function difference(a: integer; b: longint): longint; external;
function isnegative(small: boolean; c: char; var n: longint): boolean; external;
function lowest(s: members; p: point): integer; external;
function negated(x: double): double; external;
function halved(x: real): real; external;
function initial(s: title): char; external;
function c_sum(a: integer; b: longint): longint; cexternal;

procedure run;
var p: point;
begin
  p.x := 1000; p.y := 7; total := 0;
  writeln(difference(5, 100000), isnegative(true, 'A', total), total);
  writeln(lowest([0, 3, 47], p), negated(1.25d0):6:2, halved(5):4:1, initial('Pascal'), c_sum(-2, 70000))
end;

begin run end.
