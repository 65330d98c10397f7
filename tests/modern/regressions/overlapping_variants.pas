(* A field may be assigned from one of another variant that shares some of its bytes. *)
program overlappingvariants;
type letters = packed array [1..8] of char; members = set of 0..63;
var
  v: record
    case byte of
      1: (early: letters); 2: (a: char; late: letters);
      3: (few: members); 4: (b: word; more: members);
      5: (short: string[9]); 6: (c: char; shifted: string[9])
  end;

procedure list;
var i: integer;
begin for i := 0 to 63 do if i in v.more then write(i, ' '); writeln end;

begin
  v.early := 'abcdefgh'; v.late := v.early; writeln(v.late);
  v.few := [1, 9, 17, 33]; v.more := v.few; list;
  v.few := [1, 9, 17, 33]; v.more := v.few + [2 + paramcount]; list;
  with v do begin short := 'hello'; shifted := short; writeln(shifted) end
end.
