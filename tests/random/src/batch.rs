//! Tests a range of seeds on several threads.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::thread;

use crosspas::Ending;
use crosspas_linker::Cpu;

use crate::case::Case;
use crate::compare::{Build, Reference, as_case};
use crate::generator::PartId;
use crate::{Family, Finding, Program, Toolchain, generate, scenario};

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

/// Which programs are written, and what they are tested with.
#[derive(Clone, Debug)]
pub struct Net {
    /// That of every seed, in place of the usual mix.
    pub family: Option<Family>,
    pub cpus: Vec<Cpu>,
    /// On how many of them each program runs. The seeds take them in turn.
    pub cpus_each: usize,
    pub toolchain: Toolchain,
}

impl Default for Net {
    fn default() -> Net {
        Net {
            family: None,
            cpus: Cpu::ALL.to_vec(),
            cpus_each: Cpu::ALL.len(),
            toolchain: Toolchain::Own,
        }
    }
}

/// The program for a seed and a build.
pub enum Subject {
    /// It is tested at every stage.
    Staged(Program),
    Case(Box<Case>),
}

/// The same as [`Net::run`], for the general programs alone.
pub fn run_batch(
    seeds: Range<u64>,
    cpus: &[Cpu],
    threads: usize,
    found: &(dyn Fn(u64, Finding) -> ControlFlow<()> + Sync),
) -> Tally {
    Net { cpus: cpus.to_vec(), ..Net::of(Family::General) }.run(seeds, threads, found)
}

impl Net {
    pub fn of(family: Family) -> Net {
        Net { family: Some(family), ..Net::default() }
    }

    pub fn family_of(&self, seed: u64) -> Family {
        self.family.unwrap_or(Family::of(seed))
    }

    /// Tests each seed on each CPU, until `found` asks to stop.
    pub fn run(
        &self,
        seeds: Range<u64>,
        threads: usize,
        found: &(dyn Fn(u64, Finding) -> ControlFlow<()> + Sync),
    ) -> Tally {
        let (seeds, tally) = (Mutex::new(seeds), Mutex::new(Tally::default()));
        let next_seed = || seeds.lock().unwrap().next();
        let work = || {
            while let Some(seed) = next_seed() {
                let result = self.test(seed);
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

    /// The files of the program for a seed, as it is written for the first of the CPUs.
    pub fn text(&self, seed: u64) -> String {
        let first = self.builds(seed).next().map(|build| Build { checks: true, ..build });
        let subject = first.and_then(|build| self.subject(seed, &build, &BTreeSet::new()));
        subject.map(|it| it.text()).unwrap_or_default()
    }

    fn builds(&self, seed: u64) -> impl Iterator<Item = Build> {
        let builds = (0..Cpu::ALL.len()).map(move |turn| Build::rotated(seed, turn));
        let builds = builds.filter(|build| self.cpus.contains(&build.cpu)).enumerate();
        // The seed's lowest bit chooses the checks, so it must not also choose the CPUs.
        let is_due = move |turn| (seed as usize / 2 + turn) % self.cpus.len() < self.cpus_each;
        builds.filter(move |&(turn, _)| is_due(turn)).map(|(_, build)| build)
    }

    /// None if the program cannot be tested in that build.
    pub(crate) fn subject(
        &self,
        seed: u64,
        build: &Build,
        pruned: &BTreeSet<PartId>,
    ) -> Option<Subject> {
        let case = match (self.family_of(seed), &self.toolchain) {
            (Family::General, Toolchain::Own) => {
                return Some(Subject::Staged(generate(seed, pruned)));
            }
            (Family::General, _) => as_case(generate(seed, pruned), build)?,
            (family, _) => scenario::generate(family, seed, build.cpu, pruned),
        };
        Some(Subject::Case(Box::new(case)))
    }

    /// How the program ends; None if it takes too long.
    fn test(&self, seed: u64) -> Result<Option<Ending>, Finding> {
        let mut ending = None;
        for build in self.builds(seed) {
            match self.subject(seed, &build, &BTreeSet::new()) {
                Some(Subject::Staged(program)) => return self.test_in_stages(seed, &program),
                Some(Subject::Case(case)) => {
                    case.test(&build, &self.toolchain)?;
                    ending = Some(case.ending);
                }
                None => {}
            }
        }
        Ok(ending)
    }

    fn test_in_stages(&self, seed: u64, program: &Program) -> Result<Option<Ending>, Finding> {
        let Some(reference) = Reference::new(program, reference_cpu(seed))? else {
            return Ok(None);
        };
        for mut build in self.builds(seed) {
            build.checks |= !reference.suits(&build);
            reference.compare(program, &build)?;
        }
        Ok(Some(reference.behaviour.ending))
    }
}

/// The CPU whose layout the reference has.
pub fn reference_cpu(seed: u64) -> Cpu {
    Cpu::ALL[seed as usize % Cpu::ALL.len()]
}

impl Subject {
    pub fn text(&self) -> String {
        match self {
            Subject::Staged(program) => program.text.clone(),
            Subject::Case(case) if case.files().count() == 1 => case.sources[0].text.clone(),
            Subject::Case(case) => {
                case.files().map(|(name, text)| format!("==> {name} <==\n{text}\n")).collect()
            }
        }
    }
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
