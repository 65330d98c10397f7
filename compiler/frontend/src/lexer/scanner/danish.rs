//! The letters that Danish terminals showed in the places of ASCII's brackets and braces, and the
//! numbers that start with `#`, which they showed as `£`.

use super::{Kind, Lexeme, Scanner};
use crate::dialect::Extension;

const LETTERS: [(char, char); 7] =
    [('Æ', '['), ('Ø', '\\'), ('Å', ']'), ('æ', '{'), ('ø', '|'), ('å', '}'), ('£', '#')];

impl<'a> Scanner<'a> {
    /// The character of ASCII that one of the source stands for, or else that character itself.
    pub(super) fn plain(&self) -> impl Fn(char) -> char + use<> {
        let is_danish = self.dialect.has(Extension::DanishLetters);
        move |shown| {
            let mut letters = LETTERS.iter().filter(|_| is_danish && !shown.is_ascii());
            letters.find(|&&(letter, _)| letter == shown).map_or(shown, |&(_, plain)| plain)
        }
    }

    /// Scans a lexeme that starts with one of the letters, or a number such as `#hff`.
    pub(super) fn danish(&mut self) -> Option<Lexeme<'a>> {
        let mut characters = self.rest().chars();
        let first = characters.next()?;
        let lexeme = match (first, self.plain()(first), characters.next()) {
            (_, '#', Some(letter)) => {
                let base = match letter.to_ascii_lowercase() {
                    'b' => 2,
                    'o' => 8,
                    'h' => 16,
                    _ => return None,
                };
                self.eat(first);
                return Some(self.based_number(base, Extension::LetteredNumbers));
            }
            ('æ', '{', _) => return Some(self.danish_comment()),
            ('Æ', '[', _) => Lexeme::Token(Kind::LeftBracket),
            ('Å', ']', _) => Lexeme::Token(Kind::RightBracket),
            _ => return None,
        };
        self.eat(first);
        Some(lexeme)
    }

    /// Only this kind of comment ends at `å`, so that the others can be written in Danish.
    fn danish_comment(&mut self) -> Lexeme<'a> {
        self.eat('æ');
        let rest = self.rest();
        let closer_at = |offset: usize| {
            let closer = ["å", "}", "*)"].into_iter().find(|it| rest[offset..].starts_with(it))?;
            Some((offset, closer.len()))
        };
        let end = rest.char_indices().find_map(|(offset, _)| closer_at(offset));
        let Some((length, closer_length)) = end else { return Lexeme::Unclosed };
        self.position += length + closer_length;
        rest[..length].strip_prefix('$').map_or(Lexeme::Comment, Lexeme::Directive)
    }
}
