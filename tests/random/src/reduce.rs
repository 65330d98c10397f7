//! Makes a program that shows a fault as small as it can, and finds the passes that it depends on.

use std::collections::BTreeSet;

use crate::batch::reference_cpu;
use crate::compare::{Build, Reference};
use crate::{Finding, Program, Stage, generate};

/// Prunes parts of the program for `seed` for as long as it stays `interesting`. The generator
/// writes each candidate, so reducing cannot bring in undefined behaviour.
pub fn reduce(seed: u64, mut interesting: impl FnMut(&Program) -> bool) -> Program {
    let mut pruned = BTreeSet::new();
    let mut best = generate(seed, &pruned);
    loop {
        let length = best.text.len();
        let mut tried = BTreeSet::new();
        while let Some(part) = best.parts.iter().copied().find(|part| !tried.contains(part)) {
            tried.insert(part);
            pruned.insert(part);
            let candidate = generate(seed, &pruned);
            if candidate.text.len() < best.text.len() && interesting(&candidate) {
                best = candidate;
            } else {
                pruned.remove(&part);
            }
        }
        if best.text.len() == length {
            return best;
        }
    }
}

fn find_again(seed: u64, program: &Program, build: &Build) -> Option<Finding> {
    match Reference::new(program, reference_cpu(seed)) {
        Ok(reference) => reference.filter(|it| it.suits(build))?.compare(program, build).err(),
        Err(finding) => Some(finding),
    }
}

/// The reduced program, then a comment that says what goes wrong and how to see it.
pub fn report(seed: u64, mut finding: Finding) -> String {
    let build = finding.build.clone();
    let program = reduce(seed, |candidate| {
        let again = find_again(seed, candidate, &build);
        let same = again.filter(|it| (it.stage, it.symptom) == (finding.stage, finding.symptom));
        same.map(|same| finding = same).is_some()
    });
    let mut notes = vec![
        format!("Seed {seed}: {finding}"),
        format!("crosspas run FILE {}", build.flags(&program)),
    ];
    if finding.stage != Stage::FrontEnd {
        let cures = |&pass: &&'static str| {
            find_again(seed, &program, &Build { disabled_pass: Some(pass), ..build.clone() })
                .is_none()
        };
        let passes: Vec<_> = crosspas_optimiser::pass_names().into_iter().filter(cures).collect();
        notes.push(format!("It goes away without any one of these passes: {}", passes.join(", ")));
    }
    notes.push(finding.detail.replace("*)", "* )"));
    format!("{}\n(* {} *)\n", program.text, notes.join("\n"))
}
