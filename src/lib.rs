//! The stages of crosspas in order, from source to a running program. [`Compiler::build`] is the
//! place to start reading. Nothing here does I/O: that is left to the command and the tests.

mod clashes;
mod debug;
mod error;
mod fitting;
mod inputs;
mod message;
mod modules;
mod pipeline;
mod profile;
mod run;
mod runtime;
mod settings;
mod show;
mod unserved;

pub use crosspas_frontend::Input;
pub use crosspas_rtlib::Platform;
pub use debug::{DebugError, Debugger};
pub use error::Error;
pub use inputs::Inputs;
pub use message::{Position, Style};
pub use modules::keep_code;
pub use pipeline::{Compiler, assemble, list};
pub use profile::Profile;
pub use run::wording::Wording;
pub use run::{
    Ending, Frame, Journal, Outcome, Recorder, Replay, Run, Session, Sources, interpret, simulate,
};
pub use settings::{Checks, Layout, Settings, Target, choice, number};
pub use show::{View, map};

/// The stack that a thread needs to compile on: the front end recurses as deeply as the source nests.
pub const STACK_BYTES: usize = 256 << 20;
