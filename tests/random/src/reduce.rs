//! Makes a program that shows a fault as small as it can, and finds the passes that it depends on.

use std::collections::BTreeSet;

use crate::batch::{Subject, reference_cpu};
use crate::compare::{Build, Reference};
use crate::generator::PartId;
use crate::{Family, Finding, Net, Program, Stage, Toolchain, generate};

/// Prunes parts of the program for `seed` for as long as it stays `interesting`. The generator
/// writes each candidate, so reducing cannot bring in undefined behaviour.
pub fn reduce(seed: u64, mut interesting: impl FnMut(&Program) -> bool) -> Program {
    let write = |pruned: &_| Some(Subject::Staged(generate(seed, pruned)));
    let pruned = prune(write, |it| matches!(it, Subject::Staged(program) if interesting(program)));
    generate(seed, &pruned)
}

/// The parts that the program can do without.
fn prune(
    write: impl Fn(&BTreeSet<PartId>) -> Option<Subject>,
    mut interesting: impl FnMut(&Subject) -> bool,
) -> BTreeSet<PartId> {
    let mut pruned = BTreeSet::new();
    let Some(mut best) = write(&pruned) else { return pruned };
    loop {
        let length = best.text().len();
        let mut tried = BTreeSet::new();
        while let Some(part) = best.parts().iter().copied().find(|part| !tried.contains(part)) {
            tried.insert(part);
            pruned.insert(part);
            match write(&pruned).filter(|it| it.text().len() < best.text().len() && interesting(it))
            {
                Some(candidate) => best = candidate,
                None => _ = pruned.remove(&part),
            }
        }
        if best.text().len() == length {
            return pruned;
        }
    }
}

impl Subject {
    fn parts(&self) -> &[PartId] {
        match self {
            Subject::Staged(program) => &program.parts,
            Subject::Case(case) => &case.parts,
        }
    }

    /// The arguments of the commands that run it.
    fn commands(&self, build: &Build) -> Vec<String> {
        match self {
            Subject::Staged(program) => vec![format!("run FILE {}", build.flags(program))],
            Subject::Case(case) => case.commands(build, "run"),
        }
    }
}

/// The same as [`Net::report`], for a general program.
pub fn report(seed: u64, finding: Finding) -> String {
    Net::of(Family::General).report(seed, finding)
}

impl Net {
    fn find_again(&self, seed: u64, subject: &Subject, build: &Build) -> Option<Finding> {
        match subject {
            Subject::Case(case) => case.test(build, &self.toolchain).err(),
            Subject::Staged(program) => match Reference::new(program, reference_cpu(seed)) {
                Ok(reference) => {
                    reference.filter(|it| it.suits(build))?.compare(program, build).err()
                }
                Err(finding) => Some(finding),
            },
        }
    }

    /// The reduced program, then a comment that says what goes wrong and how to see it.
    pub fn report(&self, seed: u64, mut finding: Finding) -> String {
        let build = finding.build.clone();
        let write = |pruned: &_| self.subject(seed, &build, pruned);
        let pruned = prune(write, |candidate| {
            let again = self.find_again(seed, candidate, &build);
            let same =
                again.filter(|it| (it.stage, it.symptom) == (finding.stage, finding.symptom));
            same.map(|same| finding = same).is_some()
        });
        let subject = write(&pruned).expect("it has been tested");
        let mut notes = vec![format!("Seed {seed}: {finding}")];
        notes.extend(subject.commands(&build).iter().map(|words| format!("crosspas {words}")));
        // Another compiler may have other passes.
        if finding.stage != Stage::FrontEnd && matches!(self.toolchain, Toolchain::Own) {
            let cures = |&pass: &&'static str| {
                let without = Build { disabled_pass: Some(pass), ..build.clone() };
                self.find_again(seed, &subject, &without).is_none()
            };
            let passes: Vec<_> =
                crosspas_optimiser::pass_names().into_iter().filter(cures).collect();
            notes.push(format!(
                "It goes away without any one of these passes: {}",
                passes.join(", ")
            ));
        }
        notes.push(finding.detail.replace("*)", "* )"));
        format!("{}\n(* {} *)\n", subject.text(), notes.join("\n"))
    }
}
