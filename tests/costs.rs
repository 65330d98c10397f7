//! Pins the cycles and bytes of every benchmark, so that a change in either shows in review.
//! `INSTA_UPDATE=always cargo test --test costs` pins them anew.

#[path = "../benches/measure.rs"]
mod measure;

use crosspas_linker::Cpu;
use measure::{Costs, SUITES};

fn table(cpu: Cpu) -> String {
    let row = |name: &str, cells: [String; 6]| {
        format!("{name:<10}{}\n", cells.map(|cell| format!("{cell:>12}")).concat())
    };
    let heads = ["-O2 cycles", "bytes", "checked", "bytes", "-Os cycles", "bytes"];
    let mut table = row("program", heads.map(String::from));
    for (_, folder) in SUITES {
        for (name, path) in measure::programs(folder).unwrap() {
            let Costs { fast, safe, small } = measure::costs(cpu, &path).unwrap();
            let cells =
                [fast.cycles, fast.bytes, safe.cycles, safe.bytes, small.cycles, small.bytes];
            table += &row(&name, cells.map(|cell| cell.to_string()));
        }
    }
    table
}

#[test]
fn mos6502() {
    insta::assert_snapshot!(table(Cpu::Mos6502));
}

#[test]
fn m6800() {
    insta::assert_snapshot!(table(Cpu::M6800));
}

#[test]
fn m6809() {
    insta::assert_snapshot!(table(Cpu::M6809));
}

#[test]
fn m68000() {
    insta::assert_snapshot!(table(Cpu::M68000));
}
