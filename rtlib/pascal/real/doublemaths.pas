{ The standard functions of doubles: the constants that maths.inc needs. }
unit doublemaths;

interface

uses exponents, digitstrings, quadrants, doublenumbers;

{$I maths_interface.inc}

implementation

const
  halfln2: fraction = (upper: $58B90BFB; lower: $E8E7BCD6);
  quarterpi: fraction = (upper: $C90FDAA2; lower: $2168C235);
  sineterms: array [1..9] of fraction = (
    (upper: $00000000; lower: $620E1925), (upper: $0000001A; lower: $E439EF90),
    (upper: $00000584; lower: $8F33666C), (upper: $0000D732; lower: $2A683B1A),
    (upper: $00171DE3; lower: $A528D19B), (upper: $01A01A01; lower: $A0147F3B),
    (upper: $11111111; lower: $1110BC5B), (upper: $55555555; lower: $55555360),
    (upper: $7FFFFFFF; lower: $FFFFFFFE));
  arctanterms: array [1..13] of fraction = (
    (upper: $0148B0CC; lower: $134C94B1), (upper: $037EA850; lower: $BE17BD13),
    (upper: $0558E93B; lower: $753E9D3C), (upper: $068D3D94; lower: $666E68C5),
    (upper: $077F5D53; lower: $3FC0E2C6), (upper: $08878CF9; lower: $4F95FDC8),
    (upper: $09D88897; lower: $87886BBD), (upper: $0BA2E78C; lower: $D451C1AD),
    (upper: $0E38E383; lower: $4BB3FAD6), (upper: $12492492; lower: $0C8C2C38),
    (upper: $19999999; lower: $98EA715E), (upper: $2AAAAAAA; lower: $AAA9E32D),
    (upper: $7FFFFFFF; lower: $FFFFFFDA));
  artanhterms: array [1..8] of fraction = (
    (upper: $097AF8D9; lower: $4473898F), (upper: $09CCC086; lower: $3834F4FB),
    (upper: $0BA3354B; lower: $3D87E15D), (upper: $0E38E27D; lower: $A3CAEF0B),
    (upper: $12492494; lower: $56EE8919), (upper: $19999999; lower: $97A83D28),
    (upper: $2AAAAAAA; lower: $AAAB5DB7), (upper: $7FFFFFFF; lower: $FFFFFFF5));
  expterms: array [1..12] of fraction = (
    (upper: $00013109; lower: $6AE05DCA), (upper: $000448F5; lower: $A10962EF),
    (upper: $00174C76; lower: $BAF96782), (upper: $0067F6CE; lower: $2DE8DD83),
    (upper: $01A01D7A; lower: $CA7E3B71), (upper: $05B05A82; lower: $E37BA749),
    (upper: $1111111D; lower: $B446A7F0), (upper: $2AAAAAA9; lower: $E4D552F9),
    (upper: $55555555; lower: $5C76561A), (upper: $7FFFFFFF; lower: $FFDE0EFE),
    (upper: $80000000; lower: $00003F3C), (upper: $3FFFFFFF; lower: $FFFFFFED));
  { As many bytes as it takes to reduce the largest double. }
  halfpi: array [1..146] of byte = (
    $01, $92, $1F, $B5, $44, $42, $D1, $84, $69, $89, $8C, $C5, $17, $01, $B8, $39,
    $A2, $52, $04, $9C, $11, $14, $CF, $98, $E8, $04, $17, $7D, $4C, $76, $27, $36,
    $44, $A2, $94, $10, $F3, $1C, $68, $09, $BB, $DF, $2A, $33, $67, $9A, $74, $86,
    $36, $60, $56, $14, $DB, $E4, $BE, $28, $6E, $9F, $C2, $6A, $DA, $DA, $A3, $84,
    $8B, $C9, $0B, $6A, $EC, $C4, $BC, $FD, $8D, $E8, $98, $85, $D3, $4C, $6F, $DA,
    $D6, $17, $FE, $B9, $6D, $E8, $0D, $6F, $DB, $DC, $70, $D7, $F6, $B5, $13, $3F,
    $4B, $5D, $3E, $48, $22, $F8, $96, $3F, $CC, $92, $50, $CC, $A3, $D9, $C8, $B6,
    $7B, $84, $00, $F9, $71, $42, $C7, $7E, $0B, $31, $B4, $90, $6C, $38, $AB, $A7,
    $34, $D2, $2C, $7F, $51, $FA, $49, $9E, $BF, $06, $CA, $BA, $47, $B9, $47, $5B,
    $2C, $38);

{$I maths.inc}

end.
