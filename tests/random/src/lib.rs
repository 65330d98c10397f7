//! Looks for wrong code: generates programs, runs each in several ways, and reduces any that
//! behaves differently in one of them. `docs/testing.md` says how to use it.

mod batch;
mod case;
mod compare;
mod devices;
mod generator;
mod oracle;
mod reduce;
mod scenario;
mod toolchain;

pub use batch::{Net, Tally, run_batch};
pub use compare::{Finding, Stage};
pub use generator::{Expectation, Program, generate};
pub use oracle::Prediction;
pub use reduce::{reduce, report};
pub use scenario::Family;
pub use toolchain::Toolchain;
