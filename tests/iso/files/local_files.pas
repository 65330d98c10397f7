(* Files are closed when their variable goes, by return, goto or dispose: there are too few
   handles for this program otherwise. *)
program localfiles(output);
type box = record f: text end;
var i, sum: integer; p: ^box;

function stored(n: integer): integer;
var f: array [1..2] of file of integer;
begin
  rewrite(f[2]); write(f[2], n);
  if n mod 100 = 0 then sum := sum + stored(n + 1);
  reset(f[2]);
  stored := f[2]^ mod 7
end;

procedure abandon;
label 1;
  procedure inner;
  var f: text;
    procedure innermost;
    var g: text;
    begin
      rewrite(g); goto 1
    end;
  begin
    rewrite(f); innermost
  end;
begin
  inner;
1:
end;

begin
  sum := 0;
  for i := 1 to 300 do
  begin
    if stored(i) <> i mod 7 then writeln('wrong');
    abandon;
    new(p); rewrite(p^.f); dispose(p)
  end;
  writeln(sum:1)
end.
