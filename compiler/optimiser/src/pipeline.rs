//! The passes, and the order that they run in.

use crate::pass::Action::{Function, Inline, Link, Program};
use crate::pass::Step::{Run, Settle};
use crate::pass::When::{Always, ForSpeed, Optimising, Required};
use crate::pass::{Pass, Stage, Step};
use crate::{legalise, loops, memory, program, range, scalar};

macro_rules! passes {
    ($($constant:ident $name:literal $runs:ident $action:expr;)*) => {
        $(const $constant: &Pass = &Pass { name: $name, runs: $runs, action: $action };)*
    };
}

passes! {
    IMPORT "import" Required Link(program::import_library);
    PRUNE "prune" Always Program(program::prune);
    ARGUMENTS "arguments" Optimising Program(program::specialise_signatures);
    GLOBALS "globals" Optimising Program(program::simplify_globals);
    SPLIT_GLOBALS "split-globals" Optimising Program(program::split_globals);
    LOCALISE "localise" Optimising Program(program::localise_globals);
    PROPAGATE "propagate" Optimising Program(range::propagate_ranges);
    SHRINK "shrink" Optimising Program(program::shrink);
    INLINE "inline" Optimising Inline(program::Inliner::inline_calls);

    SPLIT "split" Optimising Function(memory::split_slots);
    PROMOTE "promote" Always Function(memory::promote);
    FORWARD "forward" Optimising Function(memory::forward_loads);
    DEAD_STORES "dead-stores" Optimising Function(memory::remove_dead_stores);
    SIMPLIFY "simplify" Optimising Function(scalar::simplify);
    TIDY "tidy" Always Function(scalar::tidy);
    DEAD_CODE "dead-code" Always Function(scalar::remove_dead_code);
    THREAD "thread" Optimising Function(scalar::thread_jumps);
    RANGES "ranges" Optimising Function(range::apply_ranges);
    NARROW "narrow" Optimising Function(range::narrow);
    ROTATE "rotate" Optimising Function(loops::rotate);
    HOIST "hoist" ForSpeed Function(loops::hoist);

    SOFTEN "soften" Required Link(program::call_library_for_arithmetic);
    SWITCHES "switches" Required Function(|body, context| {
        legalise::lower_switches(body, context.target(), !context.wants_speed());
        true
    });
    FINISH "finish" Required Function(|body, _| {
        legalise::finish(body);
        true
    });
}

const CLEAN: Step = Settle(&[SIMPLIFY, TIDY, DEAD_CODE]);

/// Turns memory into values, and cleans up after that.
const PREPARE: Stage = Stage::Functions(&[Run(PROMOTE), CLEAN, Run(SPLIT), Run(PROMOTE), CLEAN]);

const GATHER: Stage = Stage::Functions(&[
    Run(INLINE),
    Run(PROMOTE),
    CLEAN,
    Run(SPLIT),
    Run(PROMOTE),
    Run(FORWARD),
    CLEAN,
    Run(THREAD),
    Run(RANGES),
    Run(DEAD_STORES),
    CLEAN,
]);

const SHAPE_LOOPS: Stage =
    Stage::Functions(&[Run(PROMOTE), CLEAN, Run(ROTATE), CLEAN, Run(THREAD), Run(FORWARD), CLEAN]);

const APPLY_RANGES: Stage = Stage::Functions(&[Run(RANGES), CLEAN, Run(HOIST), CLEAN]);

const LOWER: Stage = Stage::Functions(&[
    CLEAN,
    Run(RANGES),
    Run(NARROW),
    CLEAN,
    Run(RANGES),
    CLEAN,
    Run(SWITCHES),
    Run(FINISH),
    Settle(&[TIDY, DEAD_CODE]),
    Run(FINISH),
]);

pub const PIPELINE: &[Stage] = &[
    Stage::Program(IMPORT),
    PREPARE,
    Stage::Program(ARGUMENTS),
    PREPARE,
    Stage::Program(PRUNE),
    GATHER,
    Stage::Program(PRUNE),
    Stage::Program(ARGUMENTS),
    Stage::Program(SPLIT_GLOBALS),
    Stage::Program(GLOBALS),
    Stage::Program(LOCALISE),
    SHAPE_LOOPS,
    Stage::Program(PRUNE),
    Stage::Program(PROPAGATE),
    APPLY_RANGES,
    Stage::Program(SOFTEN),
    PREPARE,
    Stage::Program(ARGUMENTS),
    GATHER,
    Stage::Program(PRUNE),
    Stage::Program(SPLIT_GLOBALS),
    Stage::Program(GLOBALS),
    Stage::Program(LOCALISE),
    SHAPE_LOOPS,
    Stage::Program(PROPAGATE),
    APPLY_RANGES,
    Stage::Program(PRUNE),
    Stage::Program(ARGUMENTS),
    Stage::Program(SHRINK),
    LOWER,
    Stage::Program(PRUNE),
];
