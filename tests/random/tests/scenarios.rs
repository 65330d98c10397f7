//! A quick batch of each family that has its own model, and tests of what they are made of.

use std::ops::ControlFlow;

use crosspas_random::{Family, Net};

fn agree(family: Family, count: u64) {
    let net = Net { cpus_each: 2, ..Net::of(family) };
    let tally = net.run(0..count, 2, &|seed, finding| {
        eprintln!("{}", net.report(seed, finding));
        ControlFlow::Break(())
    });
    assert_eq!((tally.agreed, tally.differed), (count, 0), "{family:?}");
}

#[test]
fn registers_get_the_bus_cycles_of_the_source() {
    agree(Family::Hardware, 30);
}

#[test]
fn puns_see_the_same_bytes() {
    agree(Family::Puns, 12);
}

#[test]
fn files_keep_what_was_written() {
    agree(Family::Files, 10);
}

#[test]
fn units_work_in_every_form() {
    agree(Family::Units, 16);
}

#[test]
fn the_period_dialects_follow_their_manuals() {
    agree(Family::Period, 20);
}

#[test]
fn handlers_may_come_at_any_moment() {
    agree(Family::Handlers, 16);
}

#[test]
fn asm_blocks_may_have_any_size() {
    agree(Family::Assembly, 12);
}

#[test]
fn the_families_cover_their_subjects() {
    let hardware = [" absolute ", "; volatile;", "const k", "case k:", "case boolean", "file of p"];
    let dialects = ["motorola", "lucidata", "cromemco", "rc8000", "aim65", "origin", "poke("];
    let subjects: [(Family, &[&str]); 8] = [
        (Family::Hardware, &hardware),
        (Family::Hardware, &["fillchar(", "move(", "repeat until", "with ", "(var m", "function"]),
        (Family::Puns, &["case byte of", "case boolean", "move(", "new(", "@"]),
        (Family::Files, &[": text;", "file of", "goto", "close("]),
        (Family::Units, &["uses u0, u1;", "(var m", " absolute "]),
        (Family::Period, &dialects),
        (Family::Handlers, &["interrupt 'irq'", "@serve", "__vector.irq", "val(", "trunc("]),
        (Family::Assembly, &["rmb", "inc v"]),
    ];
    for (family, features) in subjects {
        let net = Net::of(family);
        let programs: Vec<_> = (0..200).map(|seed| net.text(seed)).collect();
        assert_eq!(programs[7], net.text(7));
        for feature in features {
            let count = programs.iter().filter(|program| program.contains(feature)).count();
            assert!(count >= 3, "`{feature}` is in {count} programs of {family:?}");
        }
    }
}
