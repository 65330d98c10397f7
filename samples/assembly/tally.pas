(* What a unit exports has a symbol that assembly can use: tally.total and tally.note. *)
unit tally;

interface

var
  total: integer;

procedure note(reading: byte);

implementation

procedure note(reading: byte);
begin
  total := total + reading;
  write(reading:1, ' ')
end;

end.
