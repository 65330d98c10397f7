//! Looks for wrong code: generates programs, runs each in several ways, and reduces any that
//! behaves differently in one of them. `docs/testing.md` says how to use it.

mod batch;
mod compare;
mod generator;
mod oracle;
mod reduce;

pub use batch::{Tally, run_batch};
pub use compare::{Finding, Stage};
pub use generator::{Expectation, Program, generate};
pub use oracle::Prediction;
pub use reduce::{reduce, report};
