//! The optimiser: a program and the run-time library in, one legalised module out.
//!
//! `pipeline.rs` lists the passes and their order, and is the place to start reading.

mod address;
mod analysis;
mod edit;
mod legalise;
mod loops;
mod memory;
mod options;
mod pass;
mod pipeline;
mod program;
mod range;
mod runner;
mod scalar;

use crosspas_ir::Module;

pub use options::{Error, Level, Library, Optimised, Options};

/// What `program` exports stays exported. Anything else may be reshaped or dropped.
pub fn optimise(program: Module, library: &Module, options: &Options) -> Result<Optimised, Error> {
    let stages = if options.level == Level::None { pipeline::QUICK } else { pipeline::FULL };
    runner::check_names(options, pipeline::FULL)?;
    runner::run(program, library, options, stages)
}

/// The names that [`Options::disable`] and [`Options::dump`] take, in the order of first use.
pub fn pass_names() -> Vec<&'static str> {
    runner::names(pipeline::FULL)
}
