{ Reads and writes 16-bit integers. }
unit decimal16;

interface

uses files, texts;

type
  signed = smallint;
  unsigned = word;

{ These write no blanks. }
procedure putunsigned(f: pointer; n: unsigned);
procedure putsigned(f: pointer; n: signed);

procedure writeunsigned(f: pointer; n: unsigned; width: integer);
procedure writesigned(f: pointer; n: signed; width: integer);

function readunsigned(f: pointer): unsigned;
function readsigned(f: pointer): signed;

implementation

const
  largest = unsigned($FFFF);
  topmost = 4;
  powers: array [1..topmost] of unsigned = (10, 100, 1000, 10000);

{$I decimal.inc}

end.
