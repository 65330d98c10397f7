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

{$I maths.inc}

end.
