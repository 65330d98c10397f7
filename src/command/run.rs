//! `crosspas run`: a program on the simulator or the interpreter, with this process's console and files.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, bail};
use crosspas::{
    Compiler, Ending, Outcome, Platform, Profile, Recorder, Replay, Run, Session, Sources, Wording,
    interpret,
};
use crosspas_frontend::{Probe, decode};
use crosspas_linker::Image;
use crosspas_simulator::SystemHost;

use super::arguments::{self, Program};
use super::files::{Files, Kind};
use super::{Usage, completed, require, style, tell, with_compiler};

/// The simulator notices an interrupt far sooner than this, unless its output is not being read.
const PATIENCE: Duration = Duration::from_millis(500);

pub static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// A run that has ended.
struct Ended {
    outcome: Outcome,
    wording: Option<Wording>,
    profile: Option<(Profile, Sources, Image)>,
}

/// Returns the exit status.
pub fn run(options: &arguments::Run, files: &Files) -> Result<u8> {
    let arguments::Run { max_cycles, program, arguments, .. } = options;
    let host = &mut SystemHost::new(".", arguments).interrupted_by(&INTERRUPT);
    let run = Run { host, arguments, max_cycles: max_cycles.unwrap_or(u64::MAX) };
    let Ended { outcome, wording, profile } = match options.interpret {
        true => on_interpreter(program, run, files)?,
        false => on_simulator(options, run, files)?,
    };
    INTERRUPT.store(false, Ordering::Relaxed);
    let original = wording.map(|wording| wording.report(&outcome, host.unopened()));
    let report = outcome.report(&sources_of(&outcome, files)) + &original.unwrap_or_default();
    tell(style().report(&report, &outcome.trace));
    if let Some((profile, sources, image)) = profile {
        tell(if options.profile { profile.tables(&sources) } else { String::new() });
        if let Some(path) = &options.flame_graph {
            program.write_outputs(
                &image,
                vec![(path.clone(), profile.flame_graph().into())],
                files,
            )?;
        }
    }
    if program.stats {
        let unit = if options.interpret { "steps" } else { "cycles" };
        tell(format_args!("{unit}: {}\n", outcome.cycles));
    }
    Ok(outcome.ending.status())
}

fn on_interpreter(program: &Program, run: Run, files: &Files) -> Result<Ended> {
    require(&program.files, &[Kind::Pascal], "run --interpret")?;
    let mut settings = program.settings.clone();
    settings.target = Some(settings.cpu().into());
    let (module, wording) = with_compiler(&program.files, &settings, files, |compiler, inputs| {
        Ok((compiler.interpretable(&inputs)?, compiler.wording.take()))
    })?;
    files.write(&[])?;
    catch_interrupts();
    Ok(Ended { outcome: interpret(&module, run, settings.verify)?, wording, profile: None })
}

fn on_simulator(options: &arguments::Run, run: Run, files: &Files) -> Result<Ended> {
    let program = &options.program;
    let (image, platform, wording) = program.worded_image(files)?;
    require_system(&platform)?;
    // The outputs are written together, so they all wait for a flame graph.
    if options.flame_graph.is_none() {
        program.write_outputs(&image, Vec::new(), files)?;
    }
    program.tell_size(&image);
    catch_interrupts();
    let work = |session: &mut Session| {
        if !options.profile && options.flame_graph.is_none() {
            return (session.run_to_end(), None);
        }
        let (outcome, profile) = Profile::measure(session);
        (outcome, Some((profile, sources(&image, files))))
    };
    let (arguments, mut recorder) = (run.arguments, Recorder::new(run.host));
    let run = Run { host: &mut recorder, arguments, max_cycles: run.max_cycles };
    let (mut outcome, mut profile) = Session::open(&image, &platform, run, &INTERRUPT, work)?;
    let replay = Replay {
        journal: recorder.journal,
        outcome: &outcome,
        platform: &platform,
        arguments,
        interrupt: &INTERRUPT,
        build: &|probe| with_probe(program, probe, files),
    };
    if let Some((profile, _)) = profile.as_mut().filter(|_| options.profile) {
        profile.count_inlined_calls(&replay);
    }
    outcome.offence = replay.offence().or(outcome.offence);
    let profile = profile.map(|(profile, sources)| (profile, sources, image));
    Ok(Ended { outcome, wording, profile })
}

/// Builds the program again, without repeating its messages. None if that cannot be done.
fn with_probe(program: &Program, probe: Probe, files: &Files) -> Option<Image> {
    files.settle();
    let inputs = files.read_all(&program.files).ok()?;
    let mut settings = completed(&program.settings, &inputs, files).ok()?;
    settings.probe = Some(probe);
    let mut includes = |name: &str, includer: &str| files.include(name, includer);
    Compiler::new(&settings, &mut includes).build(inputs, &program.layout).ok()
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
    Sources::new(places.map(|place| &place.file), |name| text(name, files))
}

/// The one file that the report of an outcome quotes.
pub fn sources_of(outcome: &Outcome, files: &Files) -> Sources {
    Sources::new(outcome.trace.first().map(|frame| &frame.file), |name| text(name, files))
}

fn text(name: &str, files: &Files) -> Option<String> {
    files.settle();
    files.read(Path::new(name)).ok().map(|input| decode(&input.bytes))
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
