//! Runs a program: an image on the simulator, or IR on the interpreter. Both use the same device.

pub(crate) mod atlas;
mod board;
mod journal;
mod launch;
pub(crate) mod offence;
mod replay;
mod report;
mod session;
mod sources;
pub(crate) mod wording;

use std::io::ErrorKind;
use std::sync::atomic::AtomicBool;

use crosspas_ir::{Module, interpreter};
use crosspas_linker::Image;
use crosspas_simulator::device::OutputError;
use crosspas_simulator::{Device, Halt, Host, Stop};

use crate::{Error, Platform};
pub use journal::{Journal, Recorder};
use launch::Callees;
pub use replay::Replay;
pub use report::{Ending, Frame, Outcome};
pub use session::Session;
pub use sources::Sources;

/// The world that a program runs in.
pub struct Run<'a> {
    pub host: &'a mut dyn Host,
    pub arguments: &'a [String],
    /// On the interpreter, steps.
    pub max_cycles: u64,
}

/// Runs an image for the simulator's own machine. Setting `interrupt` stops it.
pub fn simulate(image: &Image, run: Run, interrupt: &AtomicBool) -> Result<Outcome, Error> {
    Session::open(image, &Platform::simulator(image.cpu), run, interrupt, |it| it.run_to_end())
}

/// With `check_facts`, the interpreter also tests what the IR claims about its own values, and
/// its rules for memory.
pub fn interpret(module: &Module, run: Run, check_facts: bool) -> Result<Outcome, Error> {
    let never = AtomicBool::new(false);
    let callees = Callees::new(run.max_cycles, &never);
    let device = Device::new(run.host, run.arguments).with_launcher(&callees);
    let mut ports = Ports { device, halt: None };
    let options = interpreter::Options { step_limit: run.max_cycles, check_facts };
    let (result, breach) = interpreter::audit(module, &mut ports, &options, Module::MAIN, &[]);
    let ending = match (ports.halt, result.stop) {
        (Some(halt), _) => Stop::Halt(halt).into(),
        _ if let Some(breach) = breach => Ending::Crash(breach.to_string()),
        (None, interpreter::Stop::Fault(fault)) => Ending::Fault(fault),
        (None, interpreter::Stop::Interrupted) => Ending::Interrupted,
        (None, interpreter::Stop::StepLimit) => Ending::CycleLimit,
        (None, interpreter::Stop::Error(error)) => Ending::Crash(error.to_string()),
        (None, _) => Ending::Crash("the program ended without calling exit".to_owned()),
    };
    let places = result.trace.iter().map(|&place| &module.places[place]);
    let trace = places.filter(|place| !place.library).map(|place| Frame {
        file: module.files[place.file].clone(),
        line: place.line,
        routine: place.routine.to_string(),
    });
    conclude(
        Outcome { ending, trace: trace.collect(), cycles: result.steps, offence: result.offence },
        ports.device.finish(),
    )
}

/// Output that was not delivered is an error, unless that is only because its reader has gone.
fn conclude<T>(outcome: T, delivery: Result<(), OutputError>) -> Result<T, Error> {
    match delivery {
        Err(error) if error.cause.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(outcome),
    }
}

struct Ports<'a> {
    device: Device<'a>,
    halt: Option<Halt>,
}

impl interpreter::Ports for Ports<'_> {
    fn read(&mut self, offset: u8, steps: u64) -> u8 {
        self.device.set_clock(steps);
        self.device.read(offset)
    }

    fn write(&mut self, offset: u8, byte: u8) -> bool {
        self.halt = self.device.write(offset, byte);
        self.halt.is_some()
    }

    fn is_interrupted(&mut self) -> bool {
        self.device.host().is_interrupted()
    }
}
