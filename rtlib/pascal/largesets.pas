{ Ranges in the sets that the unit sets cannot fill: those with members above 255, and those whose
  lowest members are in their last byte. }
unit largesets;

interface

type
  bytepointer = ^byte;

{ Adds as much of first..last as the set has room for. The byte that holds member 0 is at lowest,
  and each of the others is a step further on. }
procedure includerange(lowest: bytepointer; step: shortint; first, last: word; size: byte);

implementation

procedure includerange(lowest: bytepointer; step: shortint; first, last: word; size: byte);
var at, members, final: byte;
begin
  final := byte(last shr 3);
  members := byte($FF shl (first and 7));
  inc(lowest, smallint(first shr 3) * step);
  for at := byte(first shr 3) to size - 1 do
  begin
    if at = final then members := members and byte($FF shr (7 - last and 7));
    lowest^ := lowest^ or members;
    if at = final then exit;
    inc(lowest, step);
    members := $FF
  end
end;

end.
