//! The passes, and the order that they run in.

use crate::pass::Action::{Function, Inline, Link, Program};
use crate::pass::Step::{Run, Settle};
use crate::pass::When::{Always, ForSpeed, Optimising, Required};
use crate::pass::{Pass, Stage, Step};
use crate::{address, legalise, loops, memory, program, range, scalar};

macro_rules! passes {
    ($($constant:ident $name:literal $runs:ident $action:expr;)*) => {
        $(const $constant: &Pass = &Pass { name: $name, runs: $runs, action: $action };)*
    };
}

passes! {
    IMPORT "import" Required Link(program::import_library);
    PRUNE "prune" Always Program(program::prune);
    INTERRUPTS "interrupts" Required Program(program::share_with_handlers);
    ARGUMENTS "arguments" Optimising Program(program::specialise_signatures);
    GLOBALS "globals" Optimising Program(program::simplify_globals);
    SPLIT_GLOBALS "split-globals" Optimising Program(program::split_globals);
    LOCALISE "localise" Optimising Program(program::localise_globals);
    PROPAGATE "propagate" Optimising Program(range::propagate_ranges);
    SHRINK "shrink" Optimising Program(program::shrink);
    EARLY_EXITS "early-exits" ForSpeed Program(program::inline_early_exits);
    PLANES "planes" Optimising Program(program::split_into_planes);
    TABLES "tables" ForSpeed Program(program::tabulate);
    INLINE "inline" Optimising Inline(program::Inliner::inline_calls);

    SPLIT "split" Optimising Function(memory::split_slots);
    PROMOTE "promote" Always Function(memory::promote);
    FORWARD "forward" Optimising Function(memory::forward_loads);
    COPIES "copies" Optimising Function(memory::remove_copies);
    DEAD_STORES "dead-stores" Optimising Function(memory::remove_dead_stores);
    SIMPLIFY "simplify" Optimising Function(scalar::simplify);
    TIDY "tidy" Always Function(scalar::tidy);
    DEAD_CODE "dead-code" Always Function(scalar::remove_dead_code);
    THREAD "thread" Optimising Function(scalar::thread_jumps);
    RANGES "ranges" Optimising Function(range::apply_ranges);
    TALLIES "tallies" Optimising Function(range::bound_tallies);
    NARROW "narrow" Optimising Function(range::narrow);
    ROTATE "rotate" Optimising Function(loops::rotate);
    HOIST "hoist" ForSpeed Function(loops::hoist);
    CACHE "cache" ForSpeed Function(loops::cache_variables);
    EXIT_TESTS "exit-tests" Optimising Function(loops::test_after_step);
    IDIOMS "idioms" ForSpeed Function(loops::recognise_idioms);
    UNROLL "unroll" ForSpeed Function(loops::unroll_wholly);
    UNROLL_PARTLY "unroll-partly" ForSpeed Function(loops::unroll_partly);
    COUNT_DOWN "count-down" Optimising Function(loops::count_down);
    POINTERS "pointers" Optimising Function(address::walk_pointers);
    ADDRESSES "addresses" Optimising Function(address::reassociate);
    CONSTANTS "constants" Optimising Function(scalar::expand_constants);
    CONDITIONS "conditions" Optimising Function(scalar::cheapen_conditions);
    TAIL_CALLS "tail-calls" Optimising Function(scalar::remove_tail_calls);
    RECOMPUTE "recompute" ForSpeed Function(scalar::recompute_addresses);
    SINK "sink" Optimising Function(scalar::sink);

    SOFTEN "soften" Required Link(program::call_library_for_arithmetic);
    SWITCHES "switches" Required Function(|body, context| {
        legalise::lower_switches(body, context.target(), context.level);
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

/// Inlines, and finds what that has brought into view.
const GATHER: Stage = Stage::Functions(&[
    Run(INLINE),
    Run(PROMOTE),
    CLEAN,
    Run(SPLIT),
    Run(PROMOTE),
    Run(FORWARD),
    CLEAN,
    Run(COPIES),
    Run(THREAD),
    Run(RANGES),
    Run(DEAD_STORES),
    CLEAN,
]);

const SHAPE_LOOPS: Stage = Stage::Functions(&[
    Run(PROMOTE),
    CLEAN,
    Run(TAIL_CALLS),
    Run(ROTATE),
    CLEAN,
    Run(THREAD),
    Run(CACHE),
    Run(PROMOTE),
    Run(FORWARD),
    CLEAN,
]);

const APPLY_RANGES: Stage =
    Stage::Functions(&[Run(RANGES), CLEAN, Run(TALLIES), Run(HOIST), CLEAN]);

/// From here on the code is shaped for the CPU, and is harder to analyse.
const TUNE_LOOPS: Stage = Stage::Functions(&[
    CLEAN,
    Run(RANGES),
    Run(EXIT_TESTS),
    CLEAN,
    Run(IDIOMS),
    Run(UNROLL),
    CLEAN,
    Run(FORWARD),
    Run(DEAD_STORES),
    CLEAN,
    Run(POINTERS),
    CLEAN,
    Run(COUNT_DOWN),
    CLEAN,
    Run(UNROLL_PARTLY),
    CLEAN,
    Run(ADDRESSES),
    CLEAN,
    Run(RANGES),
    Run(NARROW),
    CLEAN,
]);

const LOWER: Stage = Stage::Functions(&[
    Run(RANGES),
    CLEAN,
    Run(CONDITIONS),
    Run(SWITCHES),
    Run(FINISH),
    Run(RECOMPUTE),
    Settle(&[TIDY, DEAD_CODE]),
    Run(SINK),
    Run(FINISH),
]);

/// Only enough to see what each call of the library does.
pub const SURVEY: &[Stage] = &[Stage::Program(IMPORT), Stage::Program(SOFTEN), PREPARE];

/// For `-O0`, where only the run-time library is optimised and time matters most.
pub const QUICK: &[Stage] = &[
    Stage::Program(IMPORT),
    Stage::Program(SOFTEN),
    PREPARE,
    Stage::Program(INTERRUPTS),
    Stage::Program(ARGUMENTS),
    GATHER,
    Stage::Program(PRUNE),
    Stage::Program(GLOBALS),
    Stage::Functions(&[CLEAN, Run(EXIT_TESTS), CLEAN, Run(NARROW), CLEAN]),
    LOWER,
    Stage::Program(PRUNE),
];

/// The first half runs twice, since `soften` brings in the routines for real arithmetic.
pub const FULL: &[Stage] = &[
    Stage::Program(IMPORT),
    PREPARE,
    Stage::Program(INTERRUPTS),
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
    Stage::Program(EARLY_EXITS),
    Stage::Program(PLANES),
    Stage::Program(GLOBALS),
    TUNE_LOOPS,
    Stage::Program(TABLES),
    Stage::Functions(&[CLEAN, Run(CONSTANTS), Run(HOIST), CLEAN]),
    LOWER,
    Stage::Program(PRUNE),
];
