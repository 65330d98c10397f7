{ What every arithmetic test declares, given the types operand and answer. Values pass through
  the console as the bytes that they are stored in. }
var
  console: byte absolute -256;
  ended: boolean absolute -255;
  a, b: operand;
  r: answer;

function take: operand;
var
  cell: record
    case boolean of
      false: (whole: operand);
      true: (bytes: array [1..sizeof(operand)] of byte)
  end;
  place: integer;
begin
  for place := 1 to sizeof(operand) do cell.bytes[place] := console;
  take := cell.whole
end;

procedure give(x: answer);
var
  cell: record
    case boolean of
      false: (whole: answer);
      true: (bytes: array [1..sizeof(answer)] of byte)
  end;
  place: integer;
begin
  cell.whole := x;
  for place := 1 to sizeof(answer) do console := cell.bytes[place]
end;
