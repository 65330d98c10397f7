//! Runs every Pascal program under tests/, samples/ and benches/programs/ on the IR interpreter and
//! on each CPU. docs/testing.md says how to write a case and how to choose which to run.

mod case;
mod way;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::{fs, thread};

use case::Case;
use crosspas_linker::Cpu;
use libtest_mimic::{Arguments, Failed, Trial};
use way::{Configuration, Way};

const FOLDERS: [&str; 3] = ["tests", "samples", "benches/programs"];

/// What each case runs on. Both widths of pointer and both byte orders meet the interpreter.
fn configurations() -> Vec<Configuration> {
    let interpreted = [(Cpu::M6809, "-O0"), (Cpu::Mos6502, "-O2"), (Cpu::M68000, "-Os")];
    let mut all = Vec::from(interpreted.map(|(cpu, level)| Configuration {
        way: Way::Interpreted,
        cpu,
        level,
    }));
    let simulated = [
        (Way::Whole, "-O0"),
        (Way::Whole, "-O2"),
        (Way::Whole, "-Os"),
        (Way::Unchecked, "-O2"),
        (Way::Apart, "-Os"),
    ];
    for cpu in Cpu::ALL {
        all.extend(simulated.map(|(way, level)| Configuration { way, cpu, level }));
    }
    for cpu in [Cpu::Mos6502, Cpu::M68000] {
        all.extend([Way::Merged, Way::Recompiled].map(|way| Configuration {
            way,
            cpu,
            level: "-O2",
        }));
    }
    all
}

fn main() -> ExitCode {
    let mut paths = Vec::new();
    FOLDERS.iter().for_each(|folder| find_sources(Path::new(folder), &mut paths));
    paths.sort();
    let trials = paths.iter().filter_map(|path| Case::read(path)).flat_map(trials);
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn find_sources(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            find_sources(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "pas") {
            found.push(path);
        }
    }
}

fn trials(case: Case) -> Vec<Trial> {
    let case = Arc::new(case);
    let mut configurations = configurations();
    configurations.retain(|configuration| case.runs_on(configuration));
    assert!(!configurations.is_empty(), "{} runs on nothing", case.name());
    if case.must_not_compile() {
        configurations.truncate(1);
    }
    let trial = |configuration: Configuration| {
        let case = Arc::clone(&case);
        let name = format!("{}::{}", case.name(), configuration.name());
        Trial::test(name, move || {
            let worker = thread::Builder::new().stack_size(crosspas::STACK_BYTES);
            let result = worker.spawn(move || case.run(&configuration))?.join();
            result.map_err(|_| "the compiler panicked")?.map_err(Failed::from)
        })
    };
    configurations.into_iter().map(trial).collect()
}
