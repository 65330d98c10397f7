//! Interrupts before every instruction of a program, with handlers that call the same routines.

use std::sync::atomic::AtomicBool;

use crosspas::{Ending, Run, Session};
use crosspas_simulator::{Interrupt, MemoryHost};

use crate::in_process::build;

/// A program, and what it writes after so many interrupts of each kind.
type Victim = (&'static str, fn(u32, u32) -> String);

const ROUTINES: Victim = (include_str!("../boards/reentry.pas"), |often, seldom| {
    format!("24 299 34942 53.436 true\n364 0 {often} {seldom}\n")
});
const LIBRARY: Victim = (include_str!("../boards/reentry_library.pas"), |often, seldom| {
    let dots = ".".repeat(often as usize / 256);
    format!("{dots}\n-1234 1234 3 1.25 true 0 7\n0 {} {}\n", often % 65536, seldom % 65536)
});
/// One handler in this many is itself interrupted.
const NESTED: u32 = 16;

/// Returns how the program ended, and how many interrupts of each kind it took.
fn torment(session: &mut Session, [often, seldom]: [Interrupt; 2]) -> (Ending, [u32; 2]) {
    let mut counts = [0u32; 2];
    let stop = 'program: loop {
        let depth = session.machine.depth();
        if session.machine.interrupt(often).unwrap() {
            counts[0] += 1;
            let moment = counts[0].is_multiple_of(NESTED).then(|| counts[0] / NESTED * 13 % 1500);
            for instruction in 0.. {
                if Some(instruction) == moment {
                    counts[1] += u32::from(session.machine.interrupt(seldom).unwrap());
                }
                match session.step() {
                    Some(stop) => break 'program stop,
                    None if session.machine.depth() <= depth => break,
                    None => {}
                }
            }
        }
        if let Some(stop) = session.step() {
            break stop;
        }
    };
    (session.outcome(stop).ending, counts)
}

fn survives((source, expected): Victim, board: &str, options: &str, lines: [Interrupt; 2]) {
    let (image, platform) = build(source, options, Some(board));
    let mut host = MemoryHost::default();
    let run = Run { host: &mut host, arguments: &[], max_cycles: 1 << 32 };
    let never = AtomicBool::new(false);
    let result = Session::open(&image, &platform, run, &never, |it| torment(it, lines));
    let (ending, [often, seldom]) = result.unwrap();

    let expected = expected(often, seldom);
    let output = String::from_utf8(host.output).unwrap().to_lowercase();
    assert_eq!((ending, output), (Ending::Exit(0), expected), "{board} {options}");
    assert!(often > 500 && seldom > 20, "{board} {options}: {often} and {seldom}");
}

fn survives_at_each_level(board: &str, lines: [Interrupt; 2]) {
    for options in ["-O2", "-Os --checks off"] {
        survives(ROUTINES, board, options, lines);
    }
}

#[test]
fn on_the_6502() {
    survives_at_each_level("searle-6502", [Interrupt::Irq, Interrupt::Nmi]);
}

#[test]
fn on_the_6800() {
    survives_at_each_level("swtpc-6800", [Interrupt::Irq, Interrupt::Nmi]);
}

#[test]
fn on_the_6809() {
    survives_at_each_level("searle-6809", [Interrupt::Irq, Interrupt::Nmi]);
    survives(ROUTINES, "searle-6809", "-O0 -DFAST", [Interrupt::Firq, Interrupt::Nmi]);
}

#[test]
fn on_the_68000() {
    survives_at_each_level("ecb-68000", [Interrupt::Level(5), Interrupt::Level(7)]);
}

#[test]
fn the_library_keeps_its_scratch_variables() {
    let lines = [Interrupt::Irq, Interrupt::Nmi];
    survives(LIBRARY, "searle-6502", "-O2", lines);
    survives(LIBRARY, "swtpc-6800", "-Os --checks off", lines);
    survives(LIBRARY, "searle-6809", "-O0", lines);
    survives(LIBRARY, "ecb-68000", "-O2", [Interrupt::Level(5), Interrupt::Level(7)]);
}
