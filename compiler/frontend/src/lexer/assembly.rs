//! Where an `asm` block starts, and the statements in it.
//!
//! As in Turbo Pascal, a statement ends at a `;` or at the end of its line, and comments are Pascal's.

use super::scanner::{Lexeme, Scanner};
use super::{Kind, Lexer};
use crate::Span;
use crate::dialect::Extension;

fn is_word_character(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "_.@$&".contains(letter)
}

fn starts_with_word(text: &str, word: &str) -> bool {
    let length = text.find(|letter| !is_word_character(letter)).unwrap_or(text.len());
    text[..length].trim_end_matches('.').eq_ignore_ascii_case(word)
}

/// `(*+2)` is an expression.
fn starts_comment(text: &str) -> bool {
    let is_bracketed = text.strip_prefix("(*").is_some_and(|rest| !rest.starts_with(['+', '-']));
    is_bracketed || text.starts_with('{') || text.starts_with("//")
}

/// The length of the statement that a text starts with.
fn statement_length(text: &str) -> usize {
    let (mut quote, mut previous) = (None, ' ');
    for (at, letter) in text.char_indices() {
        let rest = &text[at..];
        match (quote, letter) {
            (_, '\n') => return at,
            (Some(open), _) => quote = (letter != open).then_some(open),
            // Motorola writes a character as `'A`, with no closing mark.
            (None, '\'' | '"')
                if rest[1..].lines().next().is_some_and(|it| it.contains(letter)) =>
            {
                quote = Some(letter);
            }
            _ if previous == '\'' && !letter.is_whitespace() && letter != ';' => {}
            _ if letter == ';' || starts_comment(rest) => return at,
            _ if previous.is_whitespace() && starts_with_word(rest, "end") => return at,
            _ => {}
        }
        previous = letter;
    }
    text.len()
}

impl<'a> Scanner<'a> {
    /// The next statement of a block, or else a comment, a directive or the block's `end`.
    pub fn next_in_assembly(&mut self) -> Option<(Lexeme<'a>, Span)> {
        self.take_while(|letter| letter.is_whitespace() || letter == ';');
        let rest = self.rest();
        match rest[..statement_length(rest)].trim_end().len() {
            0 => self.next(),
            length => Some((Lexeme::Token(Kind::Instruction), self.take(length))),
        }
    }
}

impl Lexer<'_, '_> {
    pub(super) fn is_in_assembly(&self) -> bool {
        self.tokens.list.last().is_some_and(|it| matches!(it.kind, Kind::Asm | Kind::Instruction))
    }

    /// `asm` is not reserved. It opens a block where a statement can start, unless what follows
    /// shows it to be the name of something.
    pub(super) fn opens_assembly(&self, word: &str, following: &str) -> bool {
        use Kind::*;
        let after = following.trim_start();
        let is_name = || {
            after.starts_with([':', ';', ',', '=', '[', '^', ')'])
                || following.starts_with('.')
                || after.starts_with('(') && !starts_comment(after)
                || ["end", "else", "until", "absolute", "external"]
                    .iter()
                    .any(|it| starts_with_word(after, it))
        };
        let may_start =
            |kind| matches!(kind, Begin | Semicolon | Then | Else | Do | Colon | Repeat);
        word.eq_ignore_ascii_case("asm")
            && self.options.dialect.has(Extension::InlineAssembly)
            && self.tokens.list.last().is_some_and(|last| {
                may_start(last.kind)
                    || self.sources.text(last.span).eq_ignore_ascii_case("otherwise")
            })
            && !is_name()
    }
}
