//! Asks the user for a line, as the period linkers did.

use std::io::{self, BufRead};

use anyhow::{Context, Result};

use super::tell;

/// The answer without the blanks round it, or none at the end of input. The question goes to
/// standard error, so that standard output carries only what was asked for.
pub fn ask(question: &str) -> Result<Option<String>> {
    tell(question);
    let mut line = Vec::new();
    let read = io::stdin().lock().read_until(b'\n', &mut line);
    let length = read.context("cannot read standard input")?;
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).trim().to_owned()))
}
