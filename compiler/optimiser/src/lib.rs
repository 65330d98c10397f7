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
pub use program::Clash;

/// What `program` exports stays exported. Anything else may be reshaped or dropped.
pub fn optimise(program: Module, library: &Module, options: &Options) -> Result<Optimised, Error> {
    let stages = if options.level == Level::None { pipeline::QUICK } else { pipeline::FULL };
    runner::check_names(options, pipeline::FULL)?;
    runner::run(program, library, options, stages)
}

/// Where the handlers of a whole program share state of the library with the code that they
/// interrupt. `is_kept` picks by symbol those that are linked as code which was compiled alone.
pub fn clashes(
    program: Module,
    library: &Module,
    is_kept: &dyn Fn(&str) -> bool,
) -> Result<Vec<Clash>, Error> {
    let options = Options { level: Level::None, ..Options::default() };
    let module = runner::run(program, library, &options, pipeline::SURVEY)?.module;
    Ok(program::find_clashes(&module, library, is_kept))
}

/// The names that [`Options::disable`] and [`Options::dump`] take, in the order of first use.
pub fn pass_names() -> Vec<&'static str> {
    runner::names(pipeline::FULL)
}
