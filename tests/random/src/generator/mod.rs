//! Writes a random Pascal program whose behaviour is fully defined.
//!
//! Every integer expression carries bounds on its value, and is made to fit where it is used.
//! Every variable is set on entry to its block, loops and recursion are bounded, and functions
//! that are called within expressions change nothing. Values start from `zero`, which comes from
//! the input, and end in a printed checksum, so the optimiser can neither fold nor drop them.

mod arithmetic;
mod blocks;
mod bytes;
mod calls;
mod constants;
mod control;
pub(crate) mod dice;
mod expressions;
mod failures;
mod loops;
mod margins;
mod names;
mod places;
mod pointers;
mod routines;
mod scope;
mod statements;
mod strings;
pub(crate) mod text;
mod types;
mod variables;

use std::collections::BTreeSet;
use std::mem::replace;

use crosspas_ir::Fault;

use blocks::Declaration;
use dice::Dice;
use scope::Heading;
use types::Type;

/// Identifies a statement, an expression or some other part that a program can do without.
pub type PartId = u64;

#[derive(Clone, Debug)]
pub struct Program {
    pub text: String,
    /// The widths of `integer` and `real`, which the program was written for.
    pub integer_bits: u8,
    pub real_bits: u8,
    pub expectation: Expectation,
    /// Each part comes before the parts inside it.
    pub parts: Vec<PartId>,
}

/// How a program ends, with checks on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    Finishes,
    /// Some values were left free to go out of range, so it may fail any check.
    MayFail,
    Fails {
        fault: Fault,
        line: u32,
    },
}

/// The program for a seed, less the `pruned` parts. Each part throws dice of its own, so pruning
/// one leaves the rest much as it was, and the program is still valid.
pub fn generate(seed: u64, pruned: &BTreeSet<PartId>) -> Program {
    let mut dice = Dice::new(seed);
    let style = Style::new(&mut dice);
    let mut generator = Generator {
        dice,
        style,
        pruned: pruned.clone(),
        parts: Vec::new(),
        types: Vec::new(),
        callbacks: Vec::new(),
        declarations: Vec::new(),
        names: 0,
    };
    let (lines, fault) = generator.program();
    let line = lines.iter().position(|line| line.contains(failures::MARK));
    let expectation = match (fault, line, generator.style.mood) {
        (Some(fault), Some(index), _) => Expectation::Fails { fault, line: index as u32 + 1 },
        (_, _, Mood::Daring) => Expectation::MayFail,
        _ => Expectation::Finishes,
    };
    let Style { integer_bits, real_bits, .. } = generator.style;
    let text = lines.join("\n") + "\n";
    Program { text, integer_bits, real_bits, expectation, parts: generator.parts }
}

struct Generator {
    dice: Dice,
    style: Style,
    pruned: BTreeSet<PartId>,
    parts: Vec<PartId>,
    /// The types that variables may have.
    types: Vec<Type>,
    /// The headings that routine parameters may have.
    callbacks: Vec<Heading>,
    /// Those of the block that is being written.
    declarations: Vec<Declaration>,
    names: u32,
}

/// What one program is like. Each leaves out many features, so that the rest meet more often.
struct Style {
    mood: Mood,
    integer_bits: u8,
    real_bits: u8,
    has_long_integers: bool,
    has_strings: bool,
    /// Places in strings and counts that are outside `smallint`.
    has_far_counts: bool,
    has_byte_idioms: bool,
    /// Those that `@` makes.
    has_pointers: bool,
    has_typed_constants: bool,
    reuses_names: bool,
    /// A bit for each kind of statement that may appear.
    statements: u64,
    /// How deeply expressions nest.
    expression_depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mood {
    /// No check can fail.
    Careful,
    /// As careful, but arithmetic is not checked, and wraps.
    Wrapping,
    /// A few checks may fail, mostly by one.
    Daring,
    /// As careful, until a statement that must fail.
    Doomed,
}

impl Style {
    fn new(dice: &mut Dice) -> Style {
        use Mood::*;
        let has_long_integers = dice.chance(45);
        Style {
            mood: dice
                .pick(&[Careful, Careful, Careful, Wrapping, Wrapping, Daring, Daring, Doomed]),
            integer_bits: if has_long_integers && dice.chance(25) { 32 } else { 16 },
            real_bits: dice.pick(&[32, 64]),
            has_long_integers,
            has_strings: dice.chance(35),
            has_far_counts: dice.chance(35),
            has_byte_idioms: dice.chance(25),
            has_pointers: dice.chance(30),
            has_typed_constants: dice.chance(30),
            reuses_names: dice.chance(35),
            statements: dice.next() | dice.next(),
            expression_depth: dice.pick(&[1, 2, 2, 3]),
        }
    }
}

impl Generator {
    /// Makes a part with dice of its own, unless it has been pruned.
    fn part<T>(&mut self, make: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let id = self.dice.next();
        if self.pruned.contains(&id) {
            return None;
        }
        self.parts.push(id);
        let outer = replace(&mut self.dice, Dice::new(id));
        let part = make(self);
        self.dice = outer;
        part
    }

    fn number_for_name(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}", self.number_for_name())
    }

    /// Whether to leave something for a run-time check to catch.
    fn dares(&mut self) -> bool {
        self.style.mood == Mood::Daring && self.dice.chance(6)
    }
}
