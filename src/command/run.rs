//! `crosspas run`: a program on the simulator or the interpreter, with this process's console and files.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, bail};
use crosspas::{Ending, Outcome, Platform, Profile, Run, Session, Sources, interpret};
use crosspas_frontend::decode;
use crosspas_linker::Image;
use crosspas_simulator::SystemHost;

use super::files::{Files, Kind};
use super::{Usage, arguments, require, style, tell, with_compiler};

/// The simulator notices an interrupt far sooner than this, unless its output is not being read.
const PATIENCE: Duration = Duration::from_millis(500);

pub static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Returns the exit status.
pub fn run(options: &arguments::Run, files: &Files) -> Result<u8> {
    let arguments::Run { max_cycles, program, arguments, .. } = options;
    let host = &mut SystemHost::new(".", arguments).interrupted_by(&INTERRUPT);
    let run = Run { host, arguments, max_cycles: max_cycles.unwrap_or(u64::MAX) };
    let mut profile = None;
    let (outcome, wording) = if options.interpret {
        require(&program.files, &[Kind::Pascal], "run --interpret")?;
        let mut settings = program.settings.clone();
        settings.target = Some(settings.cpu().into());
        let (module, wording) =
            with_compiler(&program.files, &settings, files, |compiler, inputs| {
                Ok((compiler.interpretable(&inputs)?, compiler.wording.take()))
            })?;
        catch_interrupts();
        (interpret(&module, run, program.settings.verify)?, wording)
    } else {
        let (image, platform, wording) = program.worded_image(files)?;
        require_system(&platform)?;
        program.deliver(&image, Vec::new(), files)?;
        catch_interrupts();
        let work = |session: &mut Session| {
            if !options.profile && options.flame_graph.is_none() {
                return session.run_to_end();
            }
            let (outcome, measured) = Profile::measure(session);
            profile = Some((measured, sources(&image, files)));
            outcome
        };
        (Session::open(&image, &platform, run, &INTERRUPT, work)?, wording)
    };
    INTERRUPT.store(false, Ordering::Relaxed);
    let original = wording.map(|wording| wording.report(&outcome, host.unopened()));
    let report = outcome.report(&sources_of(&outcome, files)) + &original.unwrap_or_default();
    tell(style().report(&report, &outcome.trace));
    if let Some((profile, sources)) = profile {
        tell(if options.profile { profile.tables(&sources) } else { String::new() });
        let graph = options.flame_graph.clone().map(|path| (path, profile.flame_graph().into()));
        files.write(graph.as_slice())?;
    }
    if program.stats {
        let unit = if options.interpret { "steps" } else { "cycles" };
        tell(format_args!("{unit}: {}\n", outcome.cycles));
    }
    Ok(outcome.ending.status())
}

pub fn require_system(platform: &Platform) -> Result<()> {
    if platform.system.is_none() {
        let target = platform.target();
        bail!(Usage(format!("`run` cannot imitate {target}; use `build`, and an emulator")));
    }
    Ok(())
}

/// All the user's files that an image comes from.
pub fn sources(image: &Image, files: &Files) -> Sources {
    let places = image.lines.places.iter().filter(|place| !place.library);
    Sources::new(places.map(|place| &place.file), |name| read_again(name, files))
}

/// The one file that the report of an outcome quotes.
pub fn sources_of(outcome: &Outcome, files: &Files) -> Sources {
    Sources::new(outcome.trace.first().map(|frame| &frame.file), |name| read_again(name, files))
}

/// A pipe or a terminal cannot be read twice.
fn read_again(name: &str, files: &Files) -> Option<String> {
    let path = Some(Path::new(name)).filter(|path| path.is_file())?;
    files.read(path).ok().map(|input| decode(&input.bytes))
}

/// If this fails Ctrl-C still stops the program, only with no report.
fn catch_interrupts() {
    ctrlc::set_handler(interrupt).ok();
}

fn interrupt() {
    INTERRUPT.store(true, Ordering::Relaxed);
    thread::sleep(PATIENCE);
    if INTERRUPT.load(Ordering::Relaxed) {
        tell(style().report("interrupted while waiting to write\n", &[]));
        process::exit(Ending::Interrupted.status().into());
    }
}
