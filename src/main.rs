//! The `crosspas` command.

mod command;

use std::process::ExitCode;
use std::thread;

use clap::Parser;

fn main() -> ExitCode {
    let command = command::Arguments::parse().command;
    let worker = thread::Builder::new().stack_size(crosspas::STACK_BYTES).spawn(|| command.obey());
    let result = match worker {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => Err(anyhow::Error::new(cause).context("cannot start a thread")),
    };
    ExitCode::from(result.unwrap_or_else(|error| command::complain(&error)))
}
