//! The optimiser: a program and the run-time library in, one legalised module out.

mod options;

pub use options::{Error, Level, Library, Optimised, Options};
