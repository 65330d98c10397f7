//! The `crosspas` command.

mod command;

use std::process::ExitCode;
use std::thread;

use clap::FromArgMatches;
use command::Arguments;

fn main() -> ExitCode {
    let matches = command::command_line().try_get_matches();
    let Arguments { command, messages } =
        match matches.and_then(|it| Arguments::from_arg_matches(&it)) {
            Ok(arguments) => arguments,
            Err(refusal) => return ExitCode::from(command::refuse(&refusal)),
        };
    messages.adopt();
    let worker = thread::Builder::new().stack_size(crosspas::STACK_BYTES).spawn(|| command.obey());
    let result = match worker {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => Err(anyhow::Error::new(cause).context("cannot start a thread")),
    };
    ExitCode::from(result.unwrap_or_else(|error| command::complain(&error)))
}
