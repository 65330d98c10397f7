{ The standard functions of singles: the constants that maths.inc needs. }
unit singlemaths;

interface

uses exponents, digitstrings, quadrants, singlenumbers;

{$I maths_interface.inc}

implementation

const
  halfln2: fraction = $58B90BFC;
  quarterpi: fraction = $C90FDAA2;
  sineterms: array [1..5] of fraction = (
    $0015DA6D, $019F6CDA, $1110EB10, $55555268, $7FFFFFF7);
  arctanterms: array [1..6] of fraction = (
    $067C1B1F, $0CF2A7BE, $122157D4, $19975734, $2AAA9E76, $7FFFFFF5);
  artanhterms: array [1..4] of fraction = (
    $13274CFE, $19957627, $2AAAB0F1, $7FFFFFFF);
  expterms: array [1..7] of fraction = (
    $0813576B, $0FDC52BA, $2AF5AEF5, $554C17B9, $800089D8, $7FFFFD00, $40000003);
  { As many bytes as it takes to reduce the largest single. }
  halfpi: array [1..26] of byte = (
    $01, $92, $1F, $B5, $44, $42, $D1, $84, $69, $89, $8C, $C5, $17, $01, $B8, $39,
    $A2, $52, $04, $9C, $11, $14, $CF, $98, $E8, $04);

{$IFNDEF OPTIMISE_SIZE}
{$DEFINE QUICK_REDUCTION}

{ Does in 64 bits what quadrants.reduce does, unless that might give other bits. }
function reducequickly(var n: number; cosine: boolean): boolean;
const
  { The point follows two bits. }
  halfpiupper = $6487ED51;
  halfpilower = $10B4611A;
  { Within these, the error stays below the first byte of lower. }
  largestexponent = 10;
  leastupper = $00100000;
var
  upper, lower: longword;
  quadrant, count, shifts: byte;
  exact: boolean;

  procedure timestwo;
  begin
    upper := upper shl 1;
    if lower >= $80000000 then upper := upper or 1;
    lower := lower shl 1
  end;

begin
  reducequickly := false;
  if n.exponent > largestexponent then exit;
  upper := n.mantissa shr 2;
  lower := longword(byte(n.mantissa shl 6)) shl 24;
  quadrant := 0;
  exact := true;
  for count := byte(n.exponent) downto 1 do
  begin
    timestwo;
    quadrant := byte(quadrant shl 1);
    if (upper > halfpiupper) or (upper = halfpiupper) and (lower >= halfpilower) then
    begin
      if lower < halfpilower then dec(upper);
      upper := upper - halfpiupper;
      lower := lower - halfpilower;
      inc(quadrant);
      exact := false
    end
  end;
  if cosine then quadrant := byte(quadrant + 1);
  if odd(quadrant) then
  begin
    if lower > halfpilower then inc(upper);
    upper := halfpiupper - upper;
    lower := halfpilower - lower;
    exact := false
  end;
  if upper < leastupper then exit;
  shifts := 0;
  repeat
    timestwo;
    inc(shifts)
  until upper >= $80000000;
  if not exact and (byte(lower shr 24) in [0, 255]) then exit;
  n.negative := (n.negative and not cosine) <> (quadrant and 2 <> 0);
  n.exponent := 2 - shifts;
  if lower <> 0 then upper := upper or 1;
  n.mantissa := upper;
  reducequickly := true
end;
{$ENDIF}

{$I maths.inc}

end.
