//! The static rules, as Pascal files under `rules/DIALECT`.
//!
//! A line that must be reported ends in `{ error: WORDS }` or `{ warning: WORDS }`, and nothing
//! else may be reported: so these files also show that errors do not cascade.
//! The other kind of comment serves too. A file called `strict.pas` is checked with `--strict`.

use crate::check;
use crosspas_frontend::{Dialect, Options, Severity};
use std::path::{Path, PathBuf};

/// Every case, with the options for it.
pub fn cases() -> Vec<(PathBuf, String, Options)> {
    let mut cases = Vec::new();
    for &dialect in Dialect::ALL {
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frontend/rules").join(dialect.name);
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let source = std::fs::read_to_string(&path).unwrap();
            let strict = path.ends_with("strict.pas");
            cases.push((path, source, Options { dialect, strict, ..Options::default() }));
        }
    }
    cases.sort_by(|a, b| a.0.cmp(&b.0));
    cases
}

fn expectation(line: &str) -> Option<(Severity, &str)> {
    let (comment, opener) = match line.strip_suffix(" }") {
        Some(comment) => (comment, "{"),
        None => (line.strip_suffix(" *)")?, "(*"),
    };
    let marked =
        |marker, severity| Some((severity, comment.split_once(&format!("{opener} {marker}: "))?.1));
    marked("error", Severity::Error).or_else(|| marked("warning", Severity::Warning))
}

#[test]
fn exactly_the_marked_lines_are_reported() {
    let mut faults = Vec::new();
    for (path, source, options) in cases() {
        let (frontend, checked) = check(&source, &options);
        let mut expected: Vec<_> = source.lines().map(expectation).collect();
        for diagnostic in &checked.diagnostics {
            let line = frontend.sources.locate(diagnostic.span).line;
            let matches = |(severity, words): &mut (Severity, &str)| {
                *severity == diagnostic.severity && diagnostic.message.contains(*words)
            };
            if expected[line as usize - 1].take_if(matches).is_none() {
                faults.push(format!(
                    "{}:{line}: unexpected: {}",
                    path.display(),
                    diagnostic.message
                ));
            }
        }
        let missing = (1..).zip(expected).filter_map(|(line, expected)| Some((line, expected?.1)));
        faults.extend(
            missing.map(|(line, words)| format!("{}:{line}: missing: {words}", path.display())),
        );
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
