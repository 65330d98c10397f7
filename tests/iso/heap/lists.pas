(* A sorted list, built and taken apart through variable parameters. *)
program lists(output);
type link = ^node; node = record key: integer; next: link end;
var head, p: link; i: integer; pp: ^link;

procedure insert(var at: link; key: integer);
var fresh: link;
begin
  if at <> nil then
    if at^.key < key then insert(at^.next, key) else
    begin new(fresh); fresh^.key := key; fresh^.next := at; at := fresh end
  else begin new(at); at^.key := key; at^.next := nil end
end;

procedure removeodd(var at: link);
var old: link;
begin
  if at <> nil then
  begin
    removeodd(at^.next);
    if odd(at^.key) then begin old := at; at := old^.next; dispose(old) end
  end
end;

function last(p: link): link;
begin
  while p^.next <> nil do p := p^.next;
  last := p
end;

begin
  head := nil;
  for i := 1 to 12 do insert(head, i * 7 mod 13);
  removeodd(head);
  for i := 1 to 3 do insert(head, 5 * i);
  new(pp); pp^ := last(head); pp^^.key := 99;
  p := head;
  while p <> nil do begin write(p^.key:3); p := p^.next end;
  writeln(ord(pp^ = last(head)):2, ord(pp^ = head):2)
end.
