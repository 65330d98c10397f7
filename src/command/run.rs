//! `crosspas run`: a program on the simulator or the interpreter, with this process's console and files.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, bail};
use crosspas::{Ending, Run, Session, interpret};
use crosspas_simulator::SystemHost;

use super::files::{Files, Kind};
use super::{Usage, arguments, require, style, tell, with_compiler};

/// The simulator notices an interrupt far sooner than this, unless it is waiting for the console.
const PATIENCE: Duration = Duration::from_millis(500);

static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Returns the exit status.
pub fn run(options: &arguments::Run, files: &Files) -> Result<u8> {
    let arguments::Run { max_cycles, program, arguments, .. } = options;
    let host = &mut SystemHost::new(".", arguments).interrupted_by(&INTERRUPT);
    let run = Run { host, arguments, max_cycles: max_cycles.unwrap_or(u64::MAX) };
    let (outcome, wording) = if options.interpret {
        require(&program.files, &[Kind::Pascal], "run --interpret")?;
        let mut settings = program.settings.clone();
        settings.target = Some(settings.cpu().into());
        let (module, wording) =
            with_compiler(&program.files, &settings, files, |compiler, inputs| {
                Ok((compiler.interpretable(&inputs)?, compiler.wording.take()))
            })?;
        (interpret(&module, run, program.settings.verify)?, wording)
    } else {
        let (image, platform, wording) = program.worded_image(files)?;
        if platform.system.is_none() {
            let target = platform.target();
            bail!(Usage(format!("`run` cannot imitate {target}; use `build`, and an emulator")));
        }
        program.deliver(&image, Vec::new(), files)?;
        // Without the handler Ctrl-C still stops the program, only with no report.
        ctrlc::set_handler(interrupt).ok();
        (
            Session::open(&image, &platform, run, &INTERRUPT, |session| session.run_to_end())?,
            wording,
        )
    };
    let original = wording.map(|wording| wording.report(&outcome, host.unopened()));
    tell(style().report(&format!("{outcome}{}", original.unwrap_or_default()), &outcome.trace));
    if program.stats {
        let unit = if options.interpret { "steps" } else { "cycles" };
        tell(format_args!("{unit}: {}\n", outcome.cycles));
    }
    Ok(outcome.ending.status())
}

fn interrupt() {
    INTERRUPT.store(true, Ordering::Relaxed);
    thread::sleep(PATIENCE);
    if INTERRUPT.load(Ordering::Relaxed) {
        tell(style().report("interrupted while waiting for the console\n", &[]));
        process::exit(Ending::Interrupted.status().into());
    }
}
