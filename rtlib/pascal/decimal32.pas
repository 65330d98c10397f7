{ Reads and writes 32-bit integers. }
unit decimal32;

interface

uses files, texts;

type
  signed = longint;
  unsigned = longword;

{ These write no blanks. }
procedure putunsigned(f: pointer; n: unsigned);
procedure putsigned(f: pointer; n: signed);

procedure writeunsigned(f: pointer; n: unsigned; width: integer);
procedure writesigned(f: pointer; n: signed; width: integer);

function readunsigned(f: pointer): unsigned;
function readsigned(f: pointer): signed;

implementation

const
  largest = unsigned($FFFFFFFF);
  topmost = 9;
  powers: array [1..topmost] of unsigned =
    (10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000);

{$I decimal.inc}

end.
