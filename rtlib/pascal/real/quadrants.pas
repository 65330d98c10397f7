{ Reduces angles of any size to the first quadrant without losing accuracy. }
unit quadrants;

interface

uses digitstrings;

type
  { The first bytes of pi / 2, whose point follows the first. }
  halfpidigits = ^bytestring;
  bytestring = array [1..capacity] of byte;

{ Replaces an angle by one from 0 to pi / 2, with a sign, whose sine is its sine or cosine.
  The angle's exponent must not be negative. The work is done in size bytes. }
procedure reduce(var angle: digitstring; cosine: boolean; halfpi: halfpidigits; size: byte);

implementation

function reaches(var angle: digitstring; halfpi: halfpidigits): boolean;
var
  place: byte;
begin
  place := 1;
  while (place < angle.size) and (angle.digit[place] = halfpi^[place]) do inc(place);
  reaches := angle.digit[place] >= halfpi^[place]
end;

{ Takes pi / 2 from the angle, or the angle from pi / 2. }
procedure subtract(var angle: digitstring; halfpi: halfpidigits; reversed: boolean);
var
  place, borrow: byte;
  difference: integer;
begin
  borrow := 0;
  for place := angle.size downto 1 do
  begin
    difference := angle.digit[place] - halfpi^[place];
    if reversed then difference := -difference;
    dec(difference, borrow);
    angle.digit[place] := lo(difference);
    borrow := ord(difference < 0)
  end
end;

procedure reduce(var angle: digitstring; cosine: boolean; halfpi: halfpidigits; size: byte);
var
  quadrant: byte;
  count: integer;
begin
  prepend(angle, 0);
  while angle.size < size do append(angle, 0);
  { Long division, of which the remainder and the last two bits matter. }
  quadrant := 0;
  for count := angle.exponent downto 1 do
  begin
    timestwo(angle);
    quadrant := byte(quadrant shl 1);
    if reaches(angle, halfpi) then
    begin
      subtract(angle, halfpi, false);
      inc(quadrant)
    end
  end;
  angle.exponent := 8;
  if cosine then
  begin
    angle.negative := false;
    quadrant := byte(quadrant + 1)
  end;
  if odd(quadrant) then subtract(angle, halfpi, true);
  if quadrant and 2 <> 0 then angle.negative := not angle.negative
end;

end.
