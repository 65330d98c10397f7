//! Conditional assembly.

use super::error::Position;
use super::macros::argument;
use super::symbols::Meaning;
use super::value::Binary;
use super::{Assembler, Cursor, Fallible};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conditional {
    If(Test),
    ElseIf,
    Else,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Test {
    /// Compares an expression with zero.
    Value(Binary),
    Defined(bool),
    SameText(bool),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Assembling,
    /// No arm has been chosen yet.
    Seeking,
    /// An earlier arm was chosen, or none may be.
    Finished,
}

struct Open {
    state: State,
    had_else: bool,
    position: Position,
}

/// The conditionals that are open in one file or macro.
#[derive(Default)]
pub(super) struct Conditionals(Vec<Open>);

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| open.state != State::Assembling)
    }

    pub fn unclosed(&self) -> Option<Position> {
        self.0.last().map(|open| open.position)
    }

    pub fn obey(
        &mut self,
        conditional: Conditional,
        assembler: &mut Assembler,
        cursor: &mut Cursor,
    ) -> Fallible {
        if let Conditional::If(_) = conditional {
            let state = if self.is_skipping() { State::Finished } else { State::Seeking };
            self.0.push(Open { state, had_else: false, position: assembler.position });
        }
        let open = self.0.last_mut().ok_or("there is no `if` for this to belong to")?;
        let test = match conditional {
            Conditional::End => {
                self.0.pop();
                return Ok(());
            }
            _ if open.had_else => return Err("this `if` has already had its `else`".into()),
            Conditional::If(test) => Some(test),
            Conditional::ElseIf => Some(Test::Value(Binary::NotEqual)),
            Conditional::Else => None,
        };
        open.had_else = test.is_none();
        if std::mem::replace(&mut open.state, State::Finished) == State::Seeking {
            let holds = test.map_or(Ok(true), |test| assembler.test(test, cursor))?;
            open.state = if holds { State::Assembling } else { State::Seeking };
        }
        Ok(())
    }
}

impl Assembler {
    fn test(&mut self, test: Test, cursor: &mut Cursor) -> Fallible<bool> {
        let holds = match test {
            Test::Value(comparison) => {
                comparison.apply(self.constant(cursor, i64::MIN..=i64::MAX)?, 0)? != 0
            }
            Test::Defined(wanted) => {
                let symbol = self.symbols.intern(cursor.expect_name()?);
                matches!(self.symbols[symbol].meaning, Meaning::Undefined) != wanted
            }
            Test::SameText(wanted) => {
                let first = argument(cursor);
                cursor.expect_comma()?;
                (first == argument(cursor)) == wanted
            }
        };
        cursor.expect_field_end().map(|()| holds)
    }
}
