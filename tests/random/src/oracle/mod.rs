//! Works out what a program must do, from its text and the rules in the manual alone.
//!
//! It shares nothing with the compiler but the names of the faults. It reads the text once, and
//! turns each construct into a closure that does what the rule for it says. It knows only as much
//! of the `modern` dialect as the generator writes, and leaves the static rules to the compiler.

mod declarations;
mod expressions;
mod machine;
mod operators;
mod places;
mod reader;
mod routines;
mod standard;
mod statements;
mod strings;
mod tokens;
mod types;
mod values;

use crosspas_ir::Fault;

use crate::{Expectation, Program};
pub use machine::TOO_LONG;
use machine::{Jump, Machine};
use reader::Reader;

/// What a program must do, with checks on and no input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prediction {
    pub output: String,
    /// The check that fails, if one does.
    pub fault: Option<Fault>,
    /// The line of that check, then those of the active calls.
    pub lines: Vec<u32>,
    /// How many statements are run.
    pub statements: u64,
}

impl Program {
    /// It is an error if the oracle cannot read the program, if the rules give it no meaning, as
    /// when it uses a variable that has no value, or if it does not end as it was meant to.
    /// Each is a mistake of the generator. It also gives up after a million statements.
    pub fn predict(&self) -> Result<Prediction, String> {
        let bodies = Reader::new(self)?.program()?;
        let mut machine = Machine::new(bodies);
        let (fault, lines) = match machine.run() {
            Ok(()) => (None, Vec::new()),
            Err(Jump::Fault(fault, lines)) => (Some(fault), lines),
            Err(Jump::Undefined(cause)) => return Err(cause),
            Err(jump) => return Err(format!("nothing takes {jump:?}")),
        };
        let ending = match fault.zip(lines.first()) {
            Some((fault, &line)) => Expectation::Fails { fault, line },
            None => Expectation::Finishes,
        };
        if ![ending, Expectation::MayFail].contains(&self.expectation) {
            return Err(format!("expected {:?}, but the rules say {ending:?}", self.expectation));
        }
        let output = String::from_utf8_lossy(&machine.output).into_owned();
        Ok(Prediction { output, fault, lines, statements: machine.statements })
    }
}
