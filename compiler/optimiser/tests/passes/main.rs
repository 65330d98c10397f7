//! Optimises small IR texts, checks that they still do the same on the interpreter, and looks at
//! what has become of them.

mod interrupts;
mod loops;
mod memory;
mod options;
mod program;
mod ranges;
mod scalar;
mod volatile;

use crosspas_ir::interpreter::{self, Stop};
use crosspas_ir::{Module, Target, parse};
use crosspas_optimiser::{Level, Options, optimise};

const TARGETS: [Target; 4] = [Target::MOS6502, Target::M6800, Target::M6809, Target::M68000];
/// Every way in which a 16-bit value can be at an edge.
const EDGES: &[i64] =
    &[-32768, -32767, -256, -129, -128, -3, -1, 0, 1, 2, 7, 127, 128, 255, 256, 32766, 32767];

/// `;` ends a line. `WORD` is the integer type of an address, and `WIDEN x` makes one of an `i16`.
fn module(text: &str, target: Target) -> Module {
    let line = |line: &str| match line.split_once("WIDEN") {
        Some((left, value)) if target.pointer_bytes == 2 => format!("{left}or i16{value}, 0\n"),
        Some((left, value)) => format!("{left}extend.s i16{value} to i32\n"),
        None => format!("{line}\n"),
    };
    let text: String = text.split([';', '\n']).map(line).collect();
    let word = if target.pointer_bytes == 2 { "i16" } else { "i32" };
    parse(&text.replace("WORD", word), target).unwrap()
}

/// How `@f` stops, and what it writes to the ports.
fn behaviour(module: &Module, arguments: &[i64]) -> (Stop, Vec<u8>) {
    let options = interpreter::Options { step_limit: 20_000_000, check_facts: true };
    let arguments: Vec<u64> = arguments.iter().map(|&argument| argument as u64).collect();
    let mut output = Vec::new();
    let (outcome, breach) = interpreter::audit(module, &mut output, &options, "f", &arguments);
    assert_eq!(breach, None, "in\n{module}");
    (outcome.stop, output)
}

/// The text of the optimised module, once `@f` has done the same as before on each input.
fn optimised_with(text: &str, target: Target, options: Options, inputs: &[Vec<i64>]) -> String {
    let before = module(text, target);
    let options = Options { verify: true, ..options };
    let after = optimise(before.clone(), &Module::new(target), &options).unwrap().module;
    for input in inputs {
        let expected = behaviour(&before, input);
        assert!(
            matches!(expected.0, Stop::Returned(_) | Stop::Fault(_)),
            "{input:?}: {expected:?}"
        );
        assert_eq!(behaviour(&after, input), expected, "on {input:?} of\n{after}");
    }
    after.to_string()
}

/// Checks every target at both levels, and gives the text for `target` at `-O2`.
fn optimised(text: &str, target: Target, inputs: &[Vec<i64>]) -> String {
    for other in TARGETS {
        for level in [Level::Speed, Level::Size] {
            optimised_with(text, other, Options { level, ..Options::default() }, inputs);
        }
    }
    optimised_with(text, target, Options::default(), &[])
}

fn each(values: impl IntoIterator<Item = i64>) -> Vec<Vec<i64>> {
    values.into_iter().map(|value| vec![value]).collect()
}

fn edges() -> Vec<Vec<i64>> {
    each(EDGES.iter().copied())
}

fn pairs(values: &[i64]) -> Vec<Vec<i64>> {
    values.iter().flat_map(|&a| values.iter().map(move |&b| vec![a, b])).collect()
}

#[track_caller]
fn assert_count(listing: &str, text: &str, count: usize) {
    assert_eq!(listing.matches(text).count(), count, "of `{text}` in\n{listing}");
}
