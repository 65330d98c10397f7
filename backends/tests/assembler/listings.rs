//! Listings and dumps, of objects and of images.

use crosspas_backends::{Listing, dump, list};
use crosspas_linker::{Cpu, Format, Image, LinkOptions, MemoryMap, link, read_executable};

use crate::object;

const PROGRAM: &str = r#"; Prints a greeting.
        xdef    __start
        xref    put
twice   macro
        \1
        \1
        endm
        section main,code
__start:
        ldx     #0
.next:  lda     text,x
        jeq     stop
        sta     last
        jsr     put
        twice   inx
        bne     .next
stop:   lda     #hi(text+1)
        jmp     stop
        section text,rodata
text:   .byte   "Hello!",0
        .word   stop
        section variables,direct
last:   .res    1
        section unused,code
unused: rts
"#;

fn listing(cpu: Cpu, text: &str) -> Listing {
    list("hello.s", text, cpu, &mut |_, _| Err(String::new())).unwrap()
}

fn image() -> Image {
    let put = object(Cpu::Mos6502, " xdef put\nput: sta $FF00\n rts");
    let memory = MemoryMap { direct: Some(2..0x100), ram: 0x200..0x8000 };
    let objects = [listing(Cpu::Mos6502, PROGRAM).object().clone(), put];
    link(&objects, &[], &LinkOptions::new(Cpu::Mos6502, memory)).unwrap()
}

#[test]
fn listing_of_an_object() {
    insta::assert_snapshot!(listing(Cpu::Mos6502, PROGRAM));
}

#[test]
fn listing_of_an_image() {
    insta::assert_snapshot!(crosspas_backends::Shipped::new(
        &image(),
        &[listing(Cpu::Mos6502, PROGRAM)]
    ));
}

#[test]
fn dump_of_an_object() {
    insta::assert_snapshot!(dump(&object(Cpu::Mos6502, PROGRAM)));
}

#[test]
fn dump_of_an_image() {
    let file = image().encode(Format::Elf).unwrap();
    insta::assert_snapshot!(dump(&read_executable("hello.elf", &file).unwrap()));
}

#[test]
fn listing_and_dump_for_the_68000() {
    let text = "        xref    total,far
sum:    movem.l d2-d3,-(sp)
        move.l  #$12345678,total+4
        lea     .table(pc),a0
.loop:  add.w   (a0)+,d1
        dbra    d0,.loop
        jne     far
        bsr.w   far
        rts
.table: dc.b    1
        dc.w    2
";
    let listing = listing(Cpu::M68000, text);
    insta::assert_snapshot!(format!("{listing}\n{}", dump(listing.object())));
}
