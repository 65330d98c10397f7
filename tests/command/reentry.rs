//! Interrupts before every instruction of a program, with handlers that call the same routines.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::{Args, FromArgMatches};
use crosspas::{Compiler, Ending, Input, Inputs, Layout, Platform, Run, Session, Settings};
use crosspas_linker::Image;
use crosspas_rtlib::board::Board;
use crosspas_simulator::{Interrupt, MemoryHost};

const SOURCE: &str = include_str!("../boards/reentry.pas");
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

/// Builds in this process, for a built-in board if one is named.
pub fn build(source: &str, options: &str, board: Option<&str>) -> (Image, Arc<Platform>) {
    let words = ["crosspas"].into_iter().chain(options.split(' '));
    let matches = Settings::augment_args(clap::Command::new("")).get_matches_from(words);
    let mut settings = Settings::from_arg_matches(&matches).unwrap();
    if let Some((_, mut file)) = Board::built_in().into_iter().find(|it| Some(&*it.0) == board) {
        // The SWTPC's ROM would be too small.
        file.text = file.text.replace("[0xE000, 0xE3FF]", "[0xC000, 0xFFFF]");
        settings.own_platform = Some(Arc::new(Board::platform(&file).unwrap()));
    }
    let pascal = vec![Input { name: "test.pas".into(), bytes: source.into() }];
    let mut includes = |_: &str, _: &str| Err(String::new());
    let mut compiler = Compiler::new(&settings, &mut includes);
    let image = compiler.build(Inputs { pascal, ..Inputs::default() }, &Layout::default());
    (image.unwrap_or_else(|error| panic!("{error}\n{}", compiler.messages)), settings.platform())
}

fn survives(board: &str, options: &str, lines: [Interrupt; 2]) {
    let (image, platform) = build(SOURCE, options, Some(board));
    let mut host = MemoryHost::default();
    let run = Run { host: &mut host, arguments: &[], max_cycles: 1 << 32 };
    let never = AtomicBool::new(false);
    let result = Session::open(&image, &platform, run, &never, |it| torment(it, lines));
    let (ending, [often, seldom]) = result.unwrap();

    let expected = format!("24 299 34942 53.436 true\n364 0 {often} {seldom}\n");
    let output = String::from_utf8(host.output).unwrap().to_lowercase();
    assert_eq!((ending, output), (Ending::Exit(0), expected), "{board} {options}");
    assert!(often > 500 && seldom > 20, "{board} {options}: {often} and {seldom}");
}

fn survives_at_each_level(board: &str, lines: [Interrupt; 2]) {
    for options in ["-O2", "-Os --checks off"] {
        survives(board, options, lines);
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
    survives("searle-6809", "-O0 -DFAST", [Interrupt::Firq, Interrupt::Nmi]);
}

#[test]
fn on_the_68000() {
    survives_at_each_level("ecb-68000", [Interrupt::Level(5), Interrupt::Level(7)]);
}
