//! Each CPU's operand syntax, and its choice between short and long forms.

use crosspas_linker::{Cpu, RelocationKind};

use crate::{check, object, refuse};

#[test]
fn mos6502_operands() {
    check(
        Cpu::Mos6502,
        &[
            (" lda #1 \\  LDA $12 \\  lda $1234,X", "A901 A512 BD3412"),
            (" lda ($12,x) \\  lda ($12), y \\  jmp ($1234)", "A112 B112 6C3412"),
            (" lda (1+2)*3 \\  lda (1+2) + 3,y \\  lda (4),x", "A509 B90600 B504"),
            (" asl \\  asl a \\  asl ; comment", "0A 0A 0A"),
            (" lda #<$1234+1 \\  lda #>$12FF+1 \\  lda #hi($1234)", "A935 A913 A912"),
            (
                " lda a:1 \\  lda >1 \\  lda <$1234 \\  ldx 1,y \\  lda 1,y",
                "AD0100 AD0100 A534 B601 B90100",
            ),
            (" lda later \\ later = $12", "A512"),
            (" bne *+4 \\ back: beq back", "D002 F0FE"),
        ],
    );
    refuse(
        Cpu::Mos6502,
        &[
            (" sta #1", "1: `sta` has no immediate form"),
            (" lda ($12)", "1: `lda` has no `(ADDRESS)` form"),
            (" lda ($100),y", "1: 256 is out of range (0 to 255)"),
            (" stx $100,y", "1: 256 is out of range"),
            (" lda #256", "1: 256 does not fit in a byte"),
            (" stz 1", "1: `stz` is not a 6502 instruction"),
            (" lda 1,z", "1: expected `x` or `y`, found `z`"),
        ],
    );
}

#[test]
fn m6800_operands() {
    check(
        Cpu::M6800,
        &[
            (" ldaa #1 \\  LDA A #1 \\  lda b 2,x  load it", "8601 8601 E602"),
            (" asl a \\  lslb \\  asl 1 \\  psh b  save it", "48 58 780001 37"),
            (" ldaa x \\  ldaa ,x \\  ldaa 255,x", "A600 A600 A6FF"),
            (" ldx #1 \\  ldx 1 \\  ldx >1 \\  jsr 1", "CE0001 DE01 FE0001 BD0001"),
            (" cmpa #'A \\  cmpa #'A'+1 \\  cmpa #' ", "8141 8142 8120"),
        ],
    );
    refuse(
        Cpu::M6800,
        &[
            (" ldaa -1,x", "1: -1 is out of range (0 to 255)"),
            (" lda #1", "1: expected accumulator `a` or `b`"),
            (" inc <1", "1: `inc` has no direct form"),
        ],
    );
}

#[test]
fn m6809_operands() {
    check(
        Cpu::M6809,
        &[
            (" lda 0,x \\  lda -16,y \\  lda 16,u \\  lda 128,s", "A684 A630 A6C810 A6E90080"),
            (" lda <1,x \\  lda >1,x \\  lda [1,x] \\  lda $FFFF,x", "A68801 A6890001 A69801 A61F"),
            (" lda ,x+ \\  ldd ,--s \\  ldy [,u++] \\  lda [$1234]", "A680 ECE3 10AED1 A69F1234"),
            (" lda a,x \\  lda b,y \\  lda [d,u]", "A686 A6A5 A6DB"),
            (" lda a,x \\  lda n,x \\  lda m,x \\ n equ 1 \\ m equ n-1", "A686 A601 A684"),
            ("here leax here,pcr \\  ldy >here,pcr \\  lda 2,pc", "308CFD 10AE8DFFF8 A68C02"),
            (" tfr d,x \\  exg a,dp \\  pshs d,u,pc \\  pulu s,cc", "1F01 1E8B 34C6 3741"),
            (" andcc #~$80 \\  lbhs * \\  lbra *", "1C7F 1024FFFC 16FFFD"),
            (
                " ldab #1 \\  cpx #2 \\  dex  count \\  sec \\  psha \\  tsx",
                "C601 8C0002 301F 1A01 3402 1F41",
            ),
            (" setdp $12 \\  lda $1234 \\  lda $34", "9634 B60034"),
        ],
    );
    refuse(
        Cpu::M6809,
        &[
            (" tfr a,x", "1: the two registers differ in size"),
            (" pshs s", "1: expected a register other than"),
            (" lda [,x+]", "1: an indirect operand can only step by two"),
            ("here leax here,pc", "1: `,pc` takes a distance"),
            (" leax $1234", "1: `leax` has no extended form"),
        ],
    );
}

#[test]
fn m68000_operands() {
    check(
        Cpu::M68000,
        &[
            (" move d0,d1 \\  MOVE.L (A0)+, -(SP) \\  move.l d0,a1", "3200 2F18 2240"),
            (" add.w #1,d0 \\  add.l #1,a0 \\  cmp.b (a0)+,(a1)+", "06400001 D1FC00000001 B308"),
            (
                " tst 4(a0) \\  tst (4,a0) \\  tst (2+2)(a0) \\  tst -(2+2)(a0)",
                "4A680004 4A680004 4A680004 4A68FFFC",
            ),
            (" tst (a0,d1) \\  tst -1(a0,a1.l) \\  tst (1,a0,d2.w)", "4A701000 4A7098FF 4A702001"),
            (
                " tst 1 \\  tst $8000 \\  tst $FFFFFF00 \\  tst (2).l",
                "4A780001 4A7900008000 4A78FF00 4A7900000002",
            ),
            ("n equ 2 \\ m.l equ 4 \\  tst n.l \\  tst m.l", "4A7900000002 4A780004"),
            ("t: lea t(pc),a0 \\  jmp t(pc,d0.w) \\  jmp 2(pc,d0)", "41FAFFFE 4EFB00FA 4EFB0002"),
            (" movem.l d0-d1/a6,-(sp) \\  movem.w 2(a0),a1", "48E7C002 4CA802000002"),
            (" addq.l #n,sp \\  moveq #-1,d1 \\  trap #15 \\ n equ 8", "508F 72FF 4E4F"),
            ("l: dbra d1,l \\  bpl.s *+4 \\  bra.w l", "51C9FFFE 6A02 6000FFF8"),
            (" move.l #'ABCD',d0 \\  and #$FE,ccr", "203C41424344 023C00FE"),
        ],
    );
    refuse(
        Cpu::M68000,
        &[
            (" move.b a0,d0", "1: an address register cannot be used as a byte"),
            (" lea (a0)+,a1", "1: `lea` cannot have this kind of first operand"),
            (" add (a0),(a1)", "1: `add` cannot have these two kinds"),
            (" muls.l d0,d1", "1: `muls` with these operands cannot have the size `.l`"),
            (" move d0", "1: `move` takes two operands"),
            (" addq #9,d0", "1: 9 is out of range (1 to 8)"),
            (" moveq #128,d0", "1: 128 is out of range"),
            (" tst 32768(a0)", "1: 32768 is out of range"),
            (" bra.s next \\ next: rts", "1: a short branch cannot go to the next instruction"),
        ],
    );
}

#[test]
fn addresses_become_relocations() {
    let source = " xref far\n xrefb near\n lda far+1\n lda near\n lda own\n lda near-1,x
 lda #lo(far)\n lda #hi(far+2)\n bne far\n section variables,direct\nown: rmb 1";
    let object = object(Cpu::Mos6502, source);
    let relocations = object.sections[0].relocations.iter();
    let found: Vec<_> = relocations.map(|each| (each.offset, each.kind, each.addend)).collect();
    let expected = [
        (1, RelocationKind::Absolute16, 1),
        (4, RelocationKind::Direct8, 0),
        (6, RelocationKind::Direct8, 0),
        (8, RelocationKind::Low8, -1),
        (10, RelocationKind::Low8, 0),
        (12, RelocationKind::High8, 2),
        (14, RelocationKind::Relative8, -1),
    ];
    assert_eq!(found, expected);
}
