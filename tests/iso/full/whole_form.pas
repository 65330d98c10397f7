(* A record made for one variant is used as a whole. *)
(* expect: run-time error at line 11 *)
(* message: given to new *)
(* flags: --checks full *) (* except: apart *)
program wholeformerror(output);
type kind = 1..3;
  node = record case tag: kind of 1, 2: (i: integer); 3: (c: char) end;
var p: ^node; r: node;
begin
  new(p, 3); p^.tag := 3;
  r := p^
end.
