(* Nested and variant records, and with statements, whose record is chosen once. *)
program records(output);
type
  point = record x, y: integer end;
  kind = (dot, circle, oval, box);
  shape = record
    mark: char;
    centre: point;
    case form: kind of
      dot: ();
      circle, oval: (radius: integer);
      box: (corner: point; case filled: boolean of true: (shade: 0..9); false: ())
  end;
  nothing = record end;
var
  shapes: array [1..3] of shape;
  spare: shape;
  none, other: nothing;
  i: integer;

procedure swap(var a, b: integer);
var t: integer;
begin
  t := a; a := b; b := t
end;

procedure flip(var p: point);
begin
  swap(p.y, p.x)
end;

procedure show(s: shape);
begin
  with s, centre do
  begin
    write(mark, x:3, y:3);
    case form of
      dot: ;
      circle, oval: write(radius:3);
      box:
        begin
          with corner do write(x:3, y:3);
          if filled then write(shade:2)
        end
    end
  end;
  writeln
end;

begin
  i := 1;
  while i <= 3 do
    with shapes[i] do
    begin
      i := i + 1;
      mark := chr(ord('a') + i - 2); centre.x := i; centre.y := -i; form := dot
    end;
  with shapes[2] do begin form := circle; radius := 7; form := oval end;
  with shapes[3] do
  begin
    form := box; corner := centre; flip(corner); filled := true; shade := 9
  end;
  spare := shapes[3]; shapes[3] := shapes[1]; shapes[1] := spare;
  flip(shapes[2].centre);
  other := none;
  for i := 1 to 3 do show(shapes[i])
end.
