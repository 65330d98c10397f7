//! Tests a range of seeds on several threads.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::thread;

use crosspas::Ending;
use crosspas_linker::Cpu;

use crate::compare::{Build, Reference};
use crate::{Finding, generate};

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Programs that did the same in every build.
    pub agreed: u64,
    /// Those of them that ended in a failed check.
    pub failed_a_check: u64,
    /// Programs that were set aside because they ran for too long.
    pub too_long: u64,
    pub differed: u64,
}

/// Tests each seed on each of `cpus`, until `found` asks to stop.
pub fn run_batch(
    seeds: Range<u64>,
    cpus: &[Cpu],
    threads: usize,
    found: &(dyn Fn(u64, Finding) -> ControlFlow<()> + Sync),
) -> Tally {
    let (seeds, tally) = (Mutex::new(seeds), Mutex::new(Tally::default()));
    let next_seed = || seeds.lock().unwrap().next();
    let work = || {
        while let Some(seed) = next_seed() {
            let result = test(seed, cpus);
            tally.lock().unwrap().count(&result);
            if result.is_err_and(|finding| found(seed, finding).is_break()) {
                *seeds.lock().unwrap() = 0..0;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..threads {
            thread::Builder::new()
                .stack_size(crosspas::STACK_BYTES)
                .spawn_scoped(scope, work)
                .unwrap();
        }
    });
    tally.into_inner().unwrap()
}

/// The CPU whose layout the reference has.
pub fn reference_cpu(seed: u64) -> Cpu {
    Cpu::ALL[seed as usize % Cpu::ALL.len()]
}

/// How the program ends; None if it takes too long.
fn test(seed: u64, cpus: &[Cpu]) -> Result<Option<Ending>, Finding> {
    let program = generate(seed, &BTreeSet::new());
    let Some(reference) = Reference::new(&program, reference_cpu(seed))? else { return Ok(None) };
    let builds = (0..Cpu::ALL.len()).map(|turn| Build::rotated(seed, turn));
    for mut build in builds.filter(|build| cpus.contains(&build.cpu)) {
        build.checks |= !reference.suits(&build);
        reference.compare(&program, &build)?;
    }
    Ok(Some(reference.behaviour.ending))
}

impl Tally {
    fn count(&mut self, result: &Result<Option<Ending>, Finding>) {
        match result {
            Ok(Some(ending)) => {
                self.agreed += 1;
                self.failed_a_check += u64::from(matches!(ending, Ending::Fault(_)));
            }
            Ok(None) => self.too_long += 1,
            Err(_) => self.differed += 1,
        }
    }
}
