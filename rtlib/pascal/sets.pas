{ Sets that are too wide for a register. A result may be in the same place as an operand. }
unit sets;

interface

type
  setsize = 1..254;
  bits = array [0..253] of byte;
  bitspointer = ^bits;
  { The 68000's sets are whole words. }
  chunk = {$IFDEF CPU68000} word {$ELSE} byte {$ENDIF};
  chunks = array [0..254 div sizeof(chunk) - 1] of chunk;
  chunkspointer = ^chunks;

procedure union(into, left, right: chunkspointer; size: setsize);
procedure intersection(into, left, right: chunkspointer; size: setsize);
procedure difference(into, left, right: chunkspointer; size: setsize);
function subset(part, whole: chunkspointer; size: setsize): boolean;
{ Adds as much of first..last as the set has room for, which is at least first.
  Member n is bit n mod 8 of byte n div 8. }
procedure includerange(into: bitspointer; first, last: byte; size: setsize);

implementation

const
  everything = chunk($FFFF);

function lastchunk(size: setsize): byte;
begin
  lastchunk := size div sizeof(chunk) - 1
end;

procedure union(into, left, right: chunkspointer; size: setsize);
var at: byte;
begin
  for at := lastchunk(size) downto 0 do into^[at] := left^[at] or right^[at]
end;

procedure intersection(into, left, right: chunkspointer; size: setsize);
var at: byte;
begin
  for at := lastchunk(size) downto 0 do into^[at] := left^[at] and right^[at]
end;

procedure difference(into, left, right: chunkspointer; size: setsize);
var at: byte;
begin
  for at := lastchunk(size) downto 0 do into^[at] := left^[at] and (right^[at] xor everything)
end;

function subset(part, whole: chunkspointer; size: setsize): boolean;
var at: byte;
begin
  subset := false;
  for at := lastchunk(size) downto 0 do
    if part^[at] and (whole^[at] xor everything) <> 0 then exit;
  subset := true
end;

procedure includerange(into: bitspointer; first, last: byte; size: setsize);
const from: array [0..7] of byte = ($FF, $FE, $FC, $F8, $F0, $E0, $C0, $80);
var at, members: byte;
begin
  members := from[first and 7];
  for at := first shr 3 to size - 1 do
  begin
    if at = last shr 3 then
    begin
      into^[at] := into^[at] or members and not (from[last and 7] shl 1);
      exit
    end;
    into^[at] := into^[at] or members;
    members := $FF
  end
end;

end.
