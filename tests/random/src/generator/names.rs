//! Gives a routine's variables and routines names that are in use elsewhere.
//!
//! Every name is made unique, and is changed only when its block is complete. A name has its
//! outer meaning until it is declared, so a declaration may take any that is not used after it.

use super::Generator;
use super::blocks::{Declaration, words_of};
use super::text::Lines;

/// Names for different blocks to share. The compiler makes symbols from some of these words.
const COMMON: [&str; 4] = ["x", "result", "frame", "passed"];

impl Generator {
    /// `outer` are the names of what lies around the block, and the last is that of its routine.
    pub(super) fn reuse_names(
        &mut self,
        outer: &[String],
        declarations: &mut [Declaration],
        statements: &mut Lines,
    ) {
        let mut taken = Vec::new();
        for index in 0..declarations.len() {
            let onwards = &mut declarations[index..];
            let is_type = onwards[0].lines[0].starts_with("type");
            let Some(old) = onwards[0].name.clone().filter(|_| !is_type) else { continue };
            let new = self.part(|this| {
                let candidates = match this.dice.between(0, 3) {
                    0 => COMMON.to_vec(),
                    1 => outer.iter().map(String::as_str).collect(),
                    _ => vec![outer.last()?.as_str()],
                };
                let new = this.dice.pick_from(candidates)?;
                let later = onwards.iter().map(|it| &it.lines).chain([&*statements]);
                let is_used = later.flat_map(words_of).any(|word| word == new);
                (!is_used && !taken.contains(&new)).then_some(new)
            });
            let Some(new) = new else { continue };
            taken.push(new);
            let later = onwards.iter_mut().map(|it| &mut it.lines).chain([&mut *statements]);
            later.flatten().for_each(|line| *line = renamed(line, &old, new));
        }
    }
}

fn renamed(line: &str, old: &str, new: &str) -> String {
    let is_between = |character: char| !character.is_alphanumeric();
    let pieces = line.split_inclusive(is_between).map(|piece| {
        if piece.trim_end_matches(is_between) == old {
            piece.replace(old, new)
        } else {
            piece.into()
        }
    });
    pieces.collect()
}
