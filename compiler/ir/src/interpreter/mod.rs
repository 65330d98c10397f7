//! The interpreter: the oracle that the optimiser and the back ends are compared with.
//!
//! It runs a verified module in a memory like the simulator's, laid out for the module's target.
//! Each function is decoded, when it is first called, into steps on numbered registers.

mod audit;
mod bus;
mod decode;
mod execute;
mod layout;
mod marks;
mod memory;
mod origins;
mod steps;

use crate::evaluate::Bits;
use crate::{Fault, Module, Offence, PlaceId, Range};

/// The byte-wide registers of the I/O page, which is the last 256 bytes of the address space.
pub trait Ports {
    /// `steps` is how long the program has run, for a clock.
    fn read(&mut self, offset: u8, steps: u64) -> u8;

    /// Returns true to stop the program.
    fn write(&mut self, offset: u8, byte: u8) -> bool;

    /// Whether to stop the program. It is asked after each read, and every so often.
    fn is_interrupted(&mut self) -> bool {
        false
    }
}

/// Records what is written to offset 0, stops at a write to any other, and reads as zero.
impl Ports for Vec<u8> {
    fn read(&mut self, _: u8, _: u64) -> u8 {
        0
    }

    fn write(&mut self, offset: u8, byte: u8) -> bool {
        if offset == 0 {
            self.push(byte);
        }
        offset != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// A step is about one operation.
    pub step_limit: u64,
    /// Stop at an `Assume` that is false, at the use of a value that is outside its range, and at
    /// a division by zero.
    pub check_facts: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { step_limit: u64::MAX, check_facts: false }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub stop: Stop,
    /// Where the program stopped, then each active call, inlined or not, innermost first.
    pub trace: Vec<PlaceId>,
    pub steps: u64,
    pub offence: Option<Offence>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// A write to a port stopped the program.
    Halted,
    Fault(Fault),
    StepLimit,
    Interrupted,
    /// The first function returned this, or 0 if it has no result.
    Returned(Bits),
    Error(Error),
}

/// Something that a correct program, correctly compiled, does not do.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("`{0}` is not defined in the IR")]
    Undefined(String),
    #[error("{0}: the interpreter cannot run inline assembly")]
    Assembly(String),
    #[error("the variables do not fit in memory")]
    DoesNotFit,
    #[error("there is no memory at address {0:#X}")]
    NoMemory(Bits),
    #[error("address {0:#X} is not aligned")]
    Misaligned(Bits),
    #[error("the source and the destination of a copy overlap")]
    Overlap,
    #[error("there is no function with the signature of the call at address {0:#X}")]
    BadCall(Bits),
    #[error("the table has no edge {0}")]
    BadTableIndex(Bits),
    #[error("control reached `unreachable` in @{0}")]
    Unreachable(String),
    #[error("in @{function}, `{line}` relies on the range {range}, but the value is {found}")]
    FalseFact { function: String, line: String, range: Range, found: i64 },
}

/// An access that breaks one of the IR's rules for memory, which passes and back ends rely on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("in @{function}, `{line}` {cause}")]
pub struct Breach {
    function: String,
    line: String,
    cause: String,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

/// Runs a program from [`Module::MAIN`].
pub fn run(module: &Module, ports: &mut dyn Ports, options: &Options) -> Outcome {
    call(module, ports, options, Module::MAIN, &[])
}

/// Runs one function in a fresh memory. Each argument is cut to the width of its parameter.
pub fn call(
    module: &Module,
    ports: &mut dyn Ports,
    options: &Options,
    name: &str,
    arguments: &[Bits],
) -> Outcome {
    start(module, ports, options, name, arguments, false).0
}

/// Like [`call`], but with [`Options::check_facts`] it also tests each access against the rules
/// for memory. A breach stops the program as [`Stop::Interrupted`].
pub fn audit(
    module: &Module,
    ports: &mut dyn Ports,
    options: &Options,
    name: &str,
    arguments: &[Bits],
) -> (Outcome, Option<Breach>) {
    start(module, ports, options, name, arguments, options.check_facts)
}

fn start(
    module: &Module,
    ports: &mut dyn Ports,
    options: &Options,
    name: &str,
    arguments: &[Bits],
    audits: bool,
) -> (Outcome, Option<Breach>) {
    let function = module.function_named(name).ok_or_else(|| Error::Undefined(name.into()));
    let started =
        function.and_then(|id| Ok((id, execute::Machine::new(module, ports, *options, audits)?)));
    match started {
        Ok((function, machine)) => machine.run(function, arguments),
        Err(error) => {
            (Outcome { stop: error.into(), trace: Vec::new(), steps: 0, offence: None }, None)
        }
    }
}
