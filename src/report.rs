//! How a run ended, and where in the source.

use std::fmt;

use crosspas_ir::Fault;
use crosspas_simulator::{Halt, Stop};

/// How many callers a report names.
const CALLERS_SHOWN: usize = 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub ending: Ending,
    /// The active routines outside the run-time library, innermost first.
    pub trace: Vec<Frame>,
    /// On the interpreter, steps.
    pub cycles: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Exit(u8),
    /// A run-time check failed.
    Fault(Fault),
    /// The program did something that the machine cannot do.
    Crash(String),
    CycleLimit,
    Interrupted,
    /// Whatever was reading standard output has stopped.
    BrokenPipe,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub file: String,
    pub line: u32,
    pub routine: String,
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Ending {
        let crash = || Ending::Crash(stop.to_string());
        match stop {
            Stop::Halt(Halt::Exit(status)) => Ending::Exit(status),
            Stop::Halt(Halt::Fault(code)) => {
                Fault::from_code(code).map_or_else(crash, Ending::Fault)
            }
            Stop::Halt(Halt::ConsoleFailed(std::io::ErrorKind::BrokenPipe)) => Ending::BrokenPipe,
            Stop::CycleLimit => Ending::CycleLimit,
            Stop::Interrupted => Ending::Interrupted,
            _ => crash(),
        }
    }
}

impl Ending {
    /// The status that the command exits with. The last two are what a shell gives for the signals.
    pub fn status(&self) -> u8 {
        match *self {
            Ending::Exit(status) => status,
            Ending::Fault(_) | Ending::Crash(_) => 70,
            Ending::CycleLimit => 124,
            Ending::Interrupted => 130,
            Ending::BrokenPipe => 141,
        }
    }
}

/// Whole lines that say what went wrong and where; nothing if there is nothing to say.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match &self.ending {
            Ending::Exit(_) | Ending::BrokenPipe => return Ok(()),
            Ending::Fault(fault) => format!("run-time error: {}", fault.message()),
            Ending::Crash(cause) => format!("run-time error: {cause}"),
            Ending::CycleLimit => format!("stopped after {} cycles", self.cycles),
            Ending::Interrupted => "interrupted".to_owned(),
        };
        let Some((innermost, callers)) = self.trace.split_first() else {
            return writeln!(out, "{what}");
        };
        writeln!(out, "{}:{}: {what}, in {}", innermost.file, innermost.line, innermost.routine)?;
        let mut repeats = callers.chunk_by(Frame::eq);
        for same in repeats.by_ref().take(CALLERS_SHOWN) {
            let Frame { file, line, routine } = &same[0];
            let times =
                if same.len() > 1 { format!(" ({} times)", same.len()) } else { String::new() };
            writeln!(out, "  called from {file}:{line}, in {routine}{times}")?;
        }
        match repeats.map(<[Frame]>::len).sum() {
            0usize => Ok(()),
            more => writeln!(out, "  and from {more} more"),
        }
    }
}
