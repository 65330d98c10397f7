//! `crosspas debug`: commands from standard input, and their answers on standard output.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use anyhow::Result;
use clap::Args;
use crosspas::{Debugger, Run, Session};
use crosspas_simulator::{Host, SystemHost};

use super::arguments::Program;
use super::files::Files;
use super::messages::INPUT_ERROR;
use super::run::{INTERRUPT, require_system, sources};
use super::{tell, with_compiler};

#[derive(Args)]
pub struct Debug {
    /// Give the program this file as its input, and keep standard input for the commands
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Stop after this many cycles
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,

    #[command(flatten)]
    program: Program,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARG", help_heading = "Arguments")]
    arguments: Vec<String>,
}

/// Returns the exit status, which says whether a script had a wrong command.
pub fn debug(Debug { input, max_cycles, program, arguments }: &Debug, files: &Files) -> Result<u8> {
    let settings = program.settings.for_debugging();
    let (image, platform, inspector) =
        with_compiler(&program.files, &settings, files, |it, inputs| {
            Ok((it.build(inputs, &program.layout)?, it.platform(), it.inspector.take()))
        })?;
    require_system(&platform)?;
    program.deliver(&image, Vec::new(), files)?;
    let is_script = !io::stdin().is_terminal();
    let input = match input {
        Some(path) => Some(files.read(path)?.bytes),
        // A serial chip receives whether or not it is read, and would swallow the script.
        None => (is_script && platform.board.is_some()).then(Vec::new),
    };
    let is_shared = input.is_none();
    let mut host = SystemHost::new(".", arguments);
    input.into_iter().for_each(|bytes| host.replace_input(bytes));
    let run = Run { host: &mut host, arguments, max_cycles: max_cycles.unwrap_or(u64::MAX) };
    // Without the handler Ctrl-C ends the debugger.
    ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed)).ok();
    let sources = sources(&image, files);
    let mistakes = Session::open(&image, &platform, run, &INTERRUPT, |session| {
        Debugger::with(session, inspector.as_ref(), &sources, |it| {
            converse(it, is_script, is_shared)
        })
    })?;
    Ok(if is_script && mistakes > 0 { INPUT_ERROR } else { 0 })
}

/// Returns how many commands were wrong.
fn converse(debugger: &mut Debugger, is_script: bool, is_shared: bool) -> usize {
    let mut mistakes = 0;
    loop {
        let host = debugger.session.machine.host();
        let prompted = say(host, if is_script { "" } else { "(debug) " });
        let command = prompted.ok().and_then(|()| {
            if is_shared { read_line(host) } else { io::stdin().lines().next()?.ok() }
        });
        let Some(command) = command.filter(|it| !["quit", "q"].contains(&it.trim())) else {
            return mistakes;
        };
        INTERRUPT.store(false, Ordering::Relaxed);
        match debugger.obey(&command) {
            // If this fails so does the next prompt.
            Ok(answer) => _ = say(debugger.session.machine.host(), &answer),
            Err(cause) => {
                mistakes += 1;
                tell(format_args!("error: {cause}\n"));
            }
        }
    }
}

fn say(host: &mut dyn Host, text: &str) -> io::Result<()> {
    host.interject(text)?;
    host.flush_console()
}

/// From the input that the program reads too.
fn read_line(host: &mut dyn Host) -> Option<String> {
    let mut bytes = vec![host.read_console()?];
    while bytes.last() != Some(&b'\n') {
        bytes.push(host.read_console().unwrap_or(b'\n'));
    }
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
