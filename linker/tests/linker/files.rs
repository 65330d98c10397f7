//! Object and library files: what is written is read back, and nothing damaged causes a panic.

use crosspas_linker::RelocationKind::*;
use crosspas_linker::{
    FORMAT_VERSION, Format, ObjectError, StackNeed, read_library, read_object, write_library,
    write_object,
};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::layout::with_lines;
use crate::*;

/// An object with one of everything.
fn sample(cpu: Cpu) -> Object {
    let mut builder = with_lines(Builder::program(cpu, 32));
    for (kind, offset) in
        [Absolute8, Direct8, Low8, High8, Absolute16, Absolute32].into_iter().zip((0..).step_by(4))
    {
        builder = builder.refer(offset, kind, "five", -1);
    }
    for (kind, offset) in [(Relative8, 24), (Relative16, 26), (Relative32, 28)] {
        let target = RelocationTarget::Section(1);
        builder = builder.with(|section| {
            section.relocations.push(Relocation { offset, kind, target, addend: 2 })
        });
    }
    let mut object = builder
        .section("text", SectionKind::Rodata, 3)
        .with(|section| section.alignment = 4)
        .section("vector", SectionKind::Data, 2)
        .with(|section| section.address = Some(0x1800))
        .section("fast", SectionKind::Direct, 2)
        .section("shared", SectionKind::Bss, 9)
        .with(|section| section.common = true)
        .0;
    object.symbols.push(Symbol {
        name: "five".into(),
        global: true,
        definition: Definition::Absolute(5),
    });
    object.stack = StackNeed { bytes: 12, recursive: false };
    object
}

#[test]
fn objects_are_read_as_they_were_written() {
    for cpu in Cpu::ALL {
        assert_eq!(read_object("main.o", &write_object(&sample(cpu)).unwrap()), Ok(sample(cpu)));
    }
}

#[test]
fn moving_local_symbols_to_the_front_keeps_their_meaning() {
    let mut object = sample(Cpu::M6809);
    object.symbols.iter_mut().find(|symbol| symbol.name == "text").unwrap().global = false;
    let read = read_object("main.o", &write_object(&object).unwrap()).unwrap();
    assert_eq!(read.symbols[0].name, "text");
    assert_eq!(Builder(read).link().unwrap(), Builder(object).link().unwrap());
}

#[test]
fn libraries_are_read_as_they_were_written() {
    let second = Builder::new("a_name_of_more_than_sixteen_letters.o", Cpu::M6800).section(
        "x",
        SectionKind::Code,
        1,
    );
    let mut members = vec![sample(Cpu::M6800), second.0];
    let read = read_library("lib.a", &write_library(&members).unwrap());
    members.iter_mut().for_each(|member| member.name = format!("lib.a({})", member.name));
    assert_eq!(read, Ok(members));
}

#[test]
fn other_files_and_versions_are_refused() {
    assert_eq!(read_object("x", b"program x;"), Err(ObjectError::NotAnObject));
    assert_eq!(read_library("x", b"program x;"), Err(ObjectError::NotALibrary));
    let image = Builder(sample(Cpu::M6809)).link().unwrap();
    assert_eq!(
        read_object("x", &image.encode(Format::Elf).unwrap()),
        Err(ObjectError::NotAnObject)
    );

    let mut bytes = write_object(&sample(Cpu::M6809)).unwrap();
    let start = [FORMAT_VERSION, 12, 0].map(u32::to_le_bytes).concat();
    let version = bytes.windows(start.len()).position(|window| window == start).unwrap();
    bytes[version] += 1;
    assert_eq!(read_object("x", &bytes), Err(ObjectError::Version(FORMAT_VERSION + 1)));
}

#[test]
fn a_cycle_of_inlined_calls_is_refused() {
    let mut object = sample(Cpu::M6809);
    object.places[0].caller = Some(1);
    assert!(matches!(Builder(object).link(), Err(LinkError::BadObject { .. })));
}

#[test]
fn every_truncated_object_is_refused() {
    let bytes = write_object(&sample(Cpu::M68000)).unwrap();
    assert!((0..bytes.len()).all(|length| read_object("x", &bytes[..length]).is_err()));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_library_is_refused_or_links_within_memory(
        cpu in prop::sample::select(&Cpu::ALL),
        damage in prop::collection::vec((any::<Index>(), prop_oneof![0..4u8, Just(0xFF), any::<u8>()]), 1..5),
    ) {
        let mut bytes = write_library(&[sample(cpu)]).unwrap();
        for (index, byte) in damage {
            *index.get_mut(&mut bytes) = byte;
        }
        if let Ok(objects) = read_library("x", &bytes)
            && let Ok(image) = link(&objects, &[], &options(cpu))
        {
            prop_assert!(image.segments.iter().all(|segment| segment.end() <= cpu.address_space()));
            prop_assert!(image.places_at(image.entry).count() <= 2);
            prop_assert!(image.map().to_string().contains("Symbols by name"));
            prop_assert!([Format::SRecords, Format::IntelHex, Format::Elf].iter().all(|&format| image.encode(format).is_ok()));
        }
    }
}

#[test]
#[ignore = "needs m68k-linux-gnu-readelf"]
fn readelf_reads_our_objects() {
    for cpu in Cpu::ALL {
        let listing =
            tool("m68k-linux-gnu-readelf -a x.o", &[("x.o", &write_object(&sample(cpu)).unwrap())]);
        let listing = String::from_utf8(listing).unwrap();
        assert!(listing.contains("'.rela.__start'") && listing.contains("five - 1"), "{listing}");
    }
}

#[test]
#[ignore = "needs m68k-linux-gnu-as, -ld and -objdump"]
fn gnu_objects_link_with_ours_and_give_what_gnu_ld_gives() {
    let source = b"
        .globl __start
        .comm shared,4,2
    __start:
        jsr helper
        bsr.w helper
        move.w shared:w,%d0
        lea table(%pc),%a0
        rts
        .section .rodata
    table:
        .long __start+2
    ";
    let ours = Builder::new("ours.o", Cpu::M68000)
        .section("helper", SectionKind::Code, 4)
        .refer(0, Absolute32, ENTRY, 6)
        .0;
    let library = write_library(std::slice::from_ref(&ours)).unwrap();
    let script = b"SECTIONS { . = 0x1000; all : { *(.text) *(helper) *(.rodata) *(COMMON) } }";
    let files = [("gnu.s", &source[..]), ("ours.a", &library), ("script", script)];
    let assemble = "m68k-linux-gnu-as -m68000 gnu.s -o gnu.o";
    let gnu = read_object("gnu.o", &tool(&format!("{assemble} && cat gnu.o"), &files)).unwrap();
    let by_gnu = format!(
        "{assemble} && m68k-linux-gnu-ld -T script --oformat binary gnu.o ours.a -o out && cat out"
    );
    let image = link(&[gnu], &[ours], &options(Cpu::M68000)).unwrap();
    assert_eq!(image.encode(Format::Binary).unwrap(), tool(&by_gnu, &files));
    let listing = String::from_utf8(tool("m68k-linux-gnu-objdump -dr ours.a", &files)).unwrap();
    assert!(listing.contains("R_68K_32\t__start+0x6"), "{listing}");
}
