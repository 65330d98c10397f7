//! Errors in assembly source.

use std::fmt;

/// Reading stops after this many errors.
const ERROR_LIMIT: usize = 50;

/// The result of a step that may find fault with the current line, and says why.
pub(crate) type Fallible<T = ()> = Result<T, String>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
pub struct AssemblyError {
    pub file: String,
    pub line: u32,
    pub cause: String,
}

/// The errors of one run, in the order of the source. They display one to a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AssemblyErrors(pub Vec<AssemblyError>);

impl fmt::Display for AssemblyErrors {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(ToString::to_string).collect();
        formatter.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for AssemblyErrors {}

/// A line of a file. The lines of a macro all have the position of its call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub file: u32,
    pub line: u32,
}

/// Collects errors, and the names of the files that positions refer to.
pub(super) struct Errors {
    files: Vec<String>,
    found: Vec<(Position, String)>,
}

impl Errors {
    pub fn new(name: &str) -> Self {
        Errors { files: vec![name.to_owned()], found: Vec::new() }
    }

    pub fn add_file(&mut self, name: &str) -> u32 {
        self.files.push(name.to_owned());
        self.files.len() as u32 - 1
    }

    pub fn file(&self, position: Position) -> &str {
        &self.files[position.file as usize]
    }

    pub fn report(&mut self, position: Position, cause: String) {
        let repeated = |(at, earlier): &(Position, String)| *at == position && *earlier == cause;
        if !self.is_full() && !self.found.iter().any(repeated) {
            self.found.push((position, cause));
        }
    }

    pub fn is_full(&self) -> bool {
        self.found.len() >= ERROR_LIMIT
    }

    pub fn into_result(mut self) -> Result<(), AssemblyErrors> {
        if self.found.is_empty() {
            return Ok(());
        }
        self.found.sort_by_key(|&(position, _)| position);
        let errors = self.found.into_iter().map(|(position, cause)| AssemblyError {
            file: self.files[position.file as usize].clone(),
            line: position.line,
            cause,
        });
        Err(AssemblyErrors(errors.collect()))
    }
}
