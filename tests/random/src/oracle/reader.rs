//! The state of reading a program: where it has got to, and what each name means there.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::machine::{Body, Code, NIL, constant};
use super::places::Place;
use super::routines::Routine;
use super::tokens::{Token, tokens};
use super::types::{
    BYTE, Bounds, Class, INTEGER, LONGINT, LONGWORD, Precision, SHORTINT, SMALLINT, TRUTH, Type,
    WORD,
};
use super::values::{Value, truth};
use crate::Program;

pub type Read<T> = Result<T, String>;

#[derive(Clone)]
pub enum Symbol {
    Type(Type),
    Constant(Value),
    Variable(Place),
    Routine(Routine),
    /// With the level of its block. Its name is its number.
    Label(usize),
}

pub struct Reader {
    tokens: Peekable<IntoIter<(Token, u32)>>,
    /// That of the last token that was taken.
    pub line: u32,
    /// A later one hides an earlier one.
    pub symbols: Vec<(String, Symbol)>,
    /// For each block around this point, the size of its frame so far.
    pub frames: Vec<usize>,
    pub bodies: Vec<Body>,
    /// What sets the typed constants, before the program starts.
    pub loading: Vec<Code<()>>,
    pub integer: Bounds,
    pub real: Precision,
    /// Whether the program has `{$Q-}`, which must come before its first statement.
    pub wraps: bool,
}

impl Reader {
    pub fn new(program: &Program) -> Read<Reader> {
        let integer = if program.integer_bits == 16 { SMALLINT } else { LONGINT };
        let real = if program.real_bits == 32 { Precision::Single } else { Precision::Double };
        let whole = |bounds| Symbol::Type(Type::Ordinal(INTEGER, bounds));
        let predeclared = [
            ("integer", whole(integer)),
            ("byte", whole(BYTE)),
            ("shortint", whole(SHORTINT)),
            ("word", whole(WORD)),
            ("smallint", whole(SMALLINT)),
            ("longword", whole(LONGWORD)),
            ("longint", whole(LONGINT)),
            ("char", Symbol::Type(Type::Ordinal(Class::Char, BYTE))),
            ("boolean", Symbol::Type(Type::Ordinal(Class::Boolean, TRUTH))),
            ("real", Symbol::Type(Type::Real(real))),
            ("single", Symbol::Type(Type::Real(Precision::Single))),
            ("double", Symbol::Type(Type::Real(Precision::Double))),
            ("pointer", Symbol::Type(Type::Pointer(String::new()))),
            ("nil", Symbol::Constant(Value::Pointer(String::new(), constant(NIL)))),
            ("maxint", Symbol::Constant(Value::literal(INTEGER, integer.1))),
            ("false", Symbol::Constant(truth(constant(false)))),
            ("true", Symbol::Constant(truth(constant(true)))),
            // There is no input.
            ("eof", Symbol::Constant(truth(constant(true)))),
        ];
        Ok(Reader {
            tokens: tokens(&program.text)?.into_iter().peekable(),
            line: 1,
            symbols: predeclared.map(|(name, symbol)| (name.to_owned(), symbol)).into(),
            frames: Vec::new(),
            bodies: Vec::new(),
            loading: Vec::new(),
            integer,
            real,
            wraps: program.text.contains("{$Q-}"),
        })
    }

    pub fn peek(&mut self) -> Option<&Token> {
        self.tokens.peek().map(|(token, _)| token)
    }

    pub fn next_line(&mut self) -> u32 {
        self.tokens.peek().map_or(self.line, |&(_, line)| line)
    }

    pub fn take(&mut self) -> Read<Token> {
        let (token, line) = self.tokens.next().ok_or("the program ends too soon")?;
        self.line = line;
        Ok(token)
    }

    /// Which of these words comes next, if any does.
    pub fn at(&mut self, words: &[&'static str]) -> Option<&'static str> {
        let Token::Word(next) = self.peek()? else { return None };
        words.iter().copied().find(|word| word == next)
    }

    pub fn accept_any(&mut self, words: &[&'static str]) -> Option<&'static str> {
        self.at(words).filter(|_| self.take().is_ok())
    }

    pub fn accept(&mut self, word: &'static str) -> bool {
        self.accept_any(&[word]).is_some()
    }

    pub fn expect(&mut self, word: &'static str) -> Read<()> {
        if self.accept(word) { Ok(()) } else { Err(format!("expected `{word}`")) }
    }

    /// Reads something that follows a word.
    pub fn after<T>(
        &mut self,
        word: &'static str,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.expect(word)?;
        read(self)
    }

    pub fn between<T>(
        &mut self,
        [opening, closing]: [&'static str; 2],
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let inside = self.after(opening, read)?;
        self.expect(closing).map(|()| inside)
    }

    /// One item or more.
    pub fn list<T>(
        &mut self,
        separator: &'static str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn name(&mut self) -> Read<String> {
        match self.take()? {
            Token::Word(name) => Ok(name),
            Token::Integer(label) => Ok(label.to_string()),
            other => Err(format!("expected a name, but found {other:?}")),
        }
    }

    pub fn declare(&mut self, name: String, symbol: Symbol) {
        self.symbols.push((name, symbol));
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.symbols.iter().rfind(|(own, _)| own == name).map(|(_, symbol)| symbol.clone())
    }

    /// Forgets the names that `read` declares.
    pub fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let outer = self.symbols.len();
        let inside = read(self);
        self.symbols.truncate(outer);
        inside
    }

    pub fn level(&self) -> usize {
        self.frames.len() - 1
    }
}

pub const PARENTHESES: [&str; 2] = ["(", ")"];
pub const BRACKETS: [&str; 2] = ["[", "]"];
