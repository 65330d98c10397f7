//! Choosing a target, and what cannot be built for one.

use crate::{Folder, HELLO};

#[test]
fn one_object_links_for_every_platform_of_its_cpu() {
    for (target, image, opening) in [
        ("6502-aim65", "p.tape", &b";180200"[..]),
        ("6502-c64", "p.prg", b"\x01\x08\x0B\x08\x0A\0\x9E2061\0\0\0"),
        ("6502-sim65", "p.sim65", b"sim65\x02\0\0\0\x02\0\x02"),
        ("6800-flex", "p.CMD", b"\x02\x01\x00"),
        ("6800-mdos", "p.LX", b"S0030000FC\nS1132000"),
        ("6809-coco", "p.BIN", b"\0"),
        ("68000-cromix", "p.bin", b"\xC7\xC6"),
        ("68000-linux", "p", b"\x7FELF"),
        ("68000-tos", "p.TOS", b"\x60\x1A"),
    ] {
        let (folder, (cpu, _)) =
            (Folder::new().with("p.pas", HELLO), target.split_once('-').unwrap());
        folder.succeeds(&format!("compile p.pas --target {cpu}"));
        folder.succeeds(&format!("link p.o --keep-code --target {target}"));
        let linked = folder.read(image);
        assert!(linked.starts_with(opening), "{target}: {}", linked.escape_ascii());

        folder.succeeds(&format!("compile p.pas --target {target}"));
        folder.succeeds("link p.o --keep-code -o again");
        assert!(folder.read("again") == linked, "{target}");
    }
}

#[test]
fn an_objects_own_code_runs_on_another_platform() {
    for target in ["6502-aim65", "6800-mdos", "6809-flex", "68000-cromix"] {
        let (folder, (cpu, _)) =
            (Folder::new().with("p.pas", HELLO), target.split_once('-').unwrap());
        folder.succeeds(&format!("compile p.pas --target {cpu}"));
        assert_eq!(
            folder.succeeds(&format!("run p.o --keep-code --target {target}")).output,
            "hello\n"
        );
    }
}

#[test]
fn what_a_target_cannot_do_is_refused() {
    let folder = Folder::of("tests/platforms/lucidata/random")
        .with(
            "big.pas",
            "program p; var a: packed array [1..5000] of char; begin read(a[ord(input^)]); write(a) end.",
        )
        .with("short.s", " xdef __main\n__main: move.w #__main,d0")
        .with("fixed.s", " org $8000\n dc.w 1");
    for (line, status, words) in [
        ("build p.pas --dialect lucidata --target 6502-aim65", 1, "which 6502-aim65 does not have"),
        ("build p.pas --dialect lucidata --target 6809-mdos", 1, "needs random access to files"),
        ("build big.pas --target 6502-aim65", 1, "too large for the 3584 bytes"),
        ("build hello.pas --target 6809-flex --top 0", 1, "too large for the 0 bytes"),
        ("build hello.pas --target 6502 --format tos", 1, "`tos` is not for the 6502"),
        ("build short.s --target 68000-tos", 1, "`__main` holds an address that the system cannot"),
        ("build hello.pas fixed.s --target 68000-cromix", 1, "has a fixed address"),
        ("build hello.pas --target 6502-flex", 2, "6809-flex"),
        ("run hello.pas --target 6502-c64", 2, "`run` cannot imitate 6502-c64"),
    ] {
        folder.fails(line, status, words);
    }
    assert_eq!(folder.contents(), "big.pas fixed.s p.pas short.s");
    folder.succeeds("build big.pas --target 6502-aim65 --top $9FFF");
}

#[test]
fn a_relocatable_program_asks_for_the_memory_that_it_is_given() {
    let folder = Folder::new().with("p.pas", HELLO);
    let uninitialised = |options: &str| {
        folder.succeeds(&format!("build p.pas --target 68000-tos {options}"));
        u32::from_be_bytes(*folder.read("p.TOS")[10..].first_chunk().unwrap())
    };
    let variables = uninitialised("--stack 1000 --heap 0") - 1000;
    assert!(variables < 16);
    assert_eq!(uninitialised("--stack 1000 --heap 500000"), variables + 501_000);
    assert_eq!(uninitialised("--stack 1000"), variables + 1000 + 0x20000);
}
