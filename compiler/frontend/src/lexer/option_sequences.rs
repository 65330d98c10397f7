//! Directives such as `(*$l+,t- any remark *)`, which switch listings and checks.

use super::Lexer;
use crate::{Mistake, Span};

impl Lexer<'_, '_> {
    /// Obeys the options at the start of `text`, which follows the `$`.
    pub(super) fn option_sequence(&mut self, mut text: &str, span: Span) {
        while let &[letter, sign @ (b'+' | b'-'), ..] = text.as_bytes()
            && self.option(letter.to_ascii_lowercase(), sign == b'+', span)
        {
            match text[2..].strip_prefix(',') {
                Some(rest) => text = rest.trim_start(),
                None => return,
            }
        }
        let message = "an option is `c`, `l`, `r` or `t`, and then `+` or `-`";
        match self.report.enforced() {
            Some(_) => self.report.mistake(Mistake::Directive, span, message),
            None => self.report.warning(span, message),
        };
    }

    /// Whether there is such an option.
    fn option(&mut self, letter: u8, on: bool, span: Span) -> bool {
        match letter {
            b'c' => switch(&mut self.tokens.listed.code, on, span),
            b'l' => switch(&mut self.tokens.listed.text, on, span),
            // All code is resident.
            b'r' => {}
            b't' => (self.checks.range, self.checks.thorough) = (on, on),
            _ => return false,
        }
        true
    }
}

/// A stretch that has not been switched off runs on past the end of the source.
fn switch(stretches: &mut Vec<Span>, on: bool, at: Span) {
    match stretches.last_mut().filter(|last| last.end == u32::MAX) {
        Some(open) if !on => open.end = at.end,
        None if on => stretches.push(Span { start: at.start, end: u32::MAX }),
        _ => {}
    }
}
