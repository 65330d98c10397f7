//! Splits IR text into lines of tokens, and reads the small things that lines are made of.

use super::spelling::{Spelt, is_name_character};
use crate::{Fault, Range, Type};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct ParseError {
    pub line: usize,
    pub message: String,
}

pub(super) type Parsed<T> = Result<T, ParseError>;

/// Longer marks come before their prefixes.
const MARKS: &[&str] = &[
    "<=s", "<=u", ">=s", ">=u", "<s", "<u", ">s", ">u", "<>", "->", "..", "=", ",", ":", "(", ")",
    "[", "]", "{", "}", "*",
];

#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    /// A keyword, a label or a mark.
    Word(&'a str),
    Number(&'a str),
    /// A name and the sigil that says what kind of thing has it.
    Name(char, String),
    Bytes(Vec<u8>),
}

/// The tokens of one line that have not been read yet.
#[derive(Clone, Debug)]
pub(super) struct Line<'a> {
    number: usize,
    /// Last first.
    tokens: Vec<Token<'a>>,
}

/// The lines that hold something other than a comment.
pub(super) fn lines(text: &str) -> Parsed<Vec<Line<'_>>> {
    let mut lines = Vec::new();
    for (index, text) in text.lines().enumerate() {
        let mut line = Line { number: index + 1, tokens: Vec::new() };
        let mut rest = text.trim_start();
        while !rest.is_empty() && !rest.starts_with(';') {
            let (token, after) =
                token(rest).ok_or_else(|| line.error(format!("cannot read `{rest}`")))?;
            line.tokens.push(token);
            rest = after.trim_start();
        }
        line.tokens.reverse();
        if !line.is_empty() {
            lines.push(line);
        }
    }
    Ok(lines)
}

fn token(text: &str) -> Option<(Token<'_>, &str)> {
    if let Some(mark) = MARKS.iter().find(|mark| text.starts_with(**mark)) {
        return Some((Token::Word(mark), &text[mark.len()..]));
    }
    match text.chars().next()? {
        '"' => bytes(text).map(|(bytes, rest)| (Token::Bytes(bytes), rest)),
        sigil @ ('%' | '@' | '$' | '!') if text[1..].starts_with('"') => {
            let (bytes, rest) = bytes(&text[1..])?;
            Some((Token::Name(sigil, String::from_utf8(bytes).ok()?), rest))
        }
        sigil @ ('%' | '@' | '$' | '!') => {
            word(&text[1..]).map(|(name, rest)| (Token::Name(sigil, name.into()), rest))
        }
        '0'..='9' | '+' | '-' => {
            let (number, rest) = text.split_at(number_length(text.as_bytes()));
            Some((Token::Number(number), rest))
        }
        _ => word(text).map(|(word, rest)| (Token::Word(word), rest)),
    }
}

fn word(text: &str) -> Option<(&str, &str)> {
    let length = text.find(|character| !is_name_character(character)).unwrap_or(text.len());
    (length > 0).then(|| text.split_at(length))
}

fn number_length(text: &[u8]) -> usize {
    let continues = |&at: &usize| match text[at] {
        b'.' => text.get(at + 1) != Some(&b'.'),
        b'+' | b'-' => text[at - 1] == b'e',
        byte => byte.is_ascii_alphanumeric(),
    };
    1 + (1..text.len()).take_while(continues).count()
}

fn bytes(text: &str) -> Option<(Vec<u8>, &str)> {
    let (inside, rest) = text[1..].split_once('"')?;
    let mut pieces = inside.split('\\');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, plain) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(plain.as_bytes());
    }
    Some((bytes, rest))
}

pub(super) fn integer(text: &str) -> Option<i128> {
    match text.strip_prefix("0x") {
        Some(digits) => i128::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

impl<'a> Line<'a> {
    pub fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError { line: self.number, message: message.into() }
    }

    pub fn expected(&self, what: &str) -> ParseError {
        let found = match self.tokens.last() {
            None => "the end of the line".into(),
            Some(Token::Word(text) | Token::Number(text)) => format!("`{text}`"),
            Some(Token::Name(sigil, name)) => format!("`{sigil}{name}`"),
            Some(Token::Bytes(_)) => "a string".into(),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    pub fn ends_with(&self, word: &str) -> bool {
        self.tokens.first() == Some(&Token::Word(word))
    }

    pub fn finish(&self) -> Parsed<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Takes the next token if `read` makes something of it.
    fn take<T>(&mut self, read: impl FnOnce(&Token<'a>) -> Option<T>) -> Option<T> {
        let item = read(self.tokens.last()?)?;
        self.tokens.pop();
        Some(item)
    }

    pub fn accept(&mut self, word: &str) -> bool {
        self.tokens.pop_if(|token| *token == Token::Word(word)).is_some()
    }

    pub fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.accept(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.take(|token| if let Token::Word(word) = token { Some(*word) } else { None })
    }

    pub fn spelt<T: Spelt>(&mut self) -> Option<T> {
        self.take(|token| if let Token::Word(word) = token { T::from_spelling(word) } else { None })
    }

    pub fn name(&mut self, sigil: char) -> Option<String> {
        self.take(|token| match token {
            Token::Name(found, name) if *found == sigil => Some(name.clone()),
            _ => None,
        })
    }

    pub fn expect_name(&mut self, sigil: char) -> Parsed<String> {
        self.name(sigil).ok_or_else(|| self.expected(&format!("a name that starts with `{sigil}`")))
    }

    pub fn number(&mut self) -> Option<&'a str> {
        self.take(|token| if let Token::Number(text) = token { Some(*text) } else { None })
    }

    fn fitting<T: TryFrom<i128>>(&mut self) -> Option<T> {
        self.take(|token| match token {
            Token::Number(text) => integer(text)?.try_into().ok(),
            _ => None,
        })
    }

    pub fn unsigned(&mut self) -> Parsed<u32> {
        self.fitting().ok_or_else(|| self.expected("an unsigned number"))
    }

    /// The number of bytes that may follow the name of a global or a slot.
    pub fn displacement(&mut self) -> i32 {
        self.fitting().unwrap_or(0)
    }

    /// `size N`, then `align N` unless that is 1.
    pub fn size_and_alignment(&mut self) -> Parsed<(u32, u32)> {
        self.expect("size")?;
        Ok((self.unsigned()?, if self.accept("align") { self.unsigned()? } else { 1 }))
    }

    pub fn bytes(&mut self) -> Parsed<Vec<u8>> {
        self.take(|token| if let Token::Bytes(bytes) = token { Some(bytes.clone()) } else { None })
            .ok_or_else(|| self.expected("a string"))
    }

    pub fn string(&mut self) -> Parsed<String> {
        String::from_utf8(self.bytes()?).map_err(|_| self.error("the string is not UTF-8"))
    }

    pub fn ty(&mut self) -> Parsed<Type> {
        self.spelt().ok_or_else(|| self.expected("a type"))
    }

    pub fn fault(&mut self) -> Parsed<Fault> {
        self.take(|token| if let Token::Word(word) = token { Fault::from_name(word) } else { None })
            .ok_or_else(|| self.expected("the name of a fault"))
    }

    /// `LOW..HIGH`, or one number.
    pub fn range(&mut self) -> Parsed<Range> {
        let bound = |line: &mut Self| line.fitting().ok_or_else(|| line.expected("an integer"));
        let low = bound(self)?;
        Ok(Range::new(low, if self.accept("..") { bound(self)? } else { low }))
    }

    /// Items with commas between them, up to and including `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(close) {
            if !items.is_empty() && !self.accept(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}
