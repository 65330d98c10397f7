//! Chooses between short and long operands, by guessing when the value comes later.
//!
//! Answer 0 to a question must suit any value: it is the first pass's guess. A later pass guesses
//! what was right for the one before, and stands only if every guess proves exact.

use crosspas_linker::SectionKind;
use rustc_hash::FxHashMap;

use super::expression::Node;
use super::symbols::Meaning;
use super::value::{Base, Binary, Failure, Part, Value};
use super::{Assembler, Expression};

/// What is known of an operand's value before linking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Known {
    Constant(i64),
    /// An address in page zero, or one byte of an address.
    Direct,
    /// Any other address.
    Address,
    Undefined,
}

/// The number of a statement, and of a question within it.
type Key = (u32, u32);

/// The answers other than 0.
pub(super) type Answers = FxHashMap<Key, u8>;

struct Guess {
    key: Key,
    operand: Expression,
    question: fn(Known) -> u8,
}

pub(super) struct Guesses {
    answers: Answers,
    made: Vec<Guess>,
    key: Key,
}

impl Guesses {
    pub fn new(answers: Answers) -> Self {
        Guesses { answers, made: Vec::new(), key: (0, 0) }
    }

    pub fn begin_statement(&mut self) {
        self.key = (self.key.0 + 1, 0);
    }

    fn answer(&self, key: Key) -> u8 {
        self.answers.get(&key).copied().unwrap_or(0)
    }
}

impl Assembler {
    /// Puts a question about the operand's final value.
    pub(crate) fn ask(&mut self, operand: Expression, question: fn(Known) -> u8) -> u8 {
        self.guesses.key.1 += 1;
        match self.evaluate(operand) {
            Ok(value) if !self.sections.will_be_constant(value) => question(self.known(value)),
            _ => {
                let key = self.guesses.key;
                self.guesses.made.push(Guess { key, operand, question });
                self.guesses.answer(key)
            }
        }
    }

    /// Whether the direct, or zero-page, mode reaches the address.
    pub(crate) fn is_direct(&mut self, address: Expression) -> bool {
        if self.direct_page == 0 {
            let question = |known| matches!(known, Known::Direct | Known::Constant(0..=255)).into();
            return self.ask(address, question) == 1;
        }
        let page = Expression::Number(i64::from(self.direct_page) << 8);
        let offset = self.node(Node::Binary(Binary::Subtract, address, page));
        self.ask(offset, |known| matches!(known, Known::Constant(0..=255)).into()) == 1
    }

    fn known(&self, value: Value) -> Known {
        let direct = match value.base {
            Base::Zero => return Known::Constant(value.offset),
            _ if value.part != Part::Whole => true,
            Base::Section { section, .. } => self.sections[section].kind == SectionKind::Direct,
            Base::External(symbol) => {
                matches!(self.symbols[symbol].meaning, Meaning::External { direct: true })
            }
        };
        if direct { Known::Direct } else { Known::Address }
    }

    /// The answers for another pass, unless all of this pass's guesses were exact.
    pub(super) fn better_answers(&self) -> Option<Answers> {
        let mut better = Answers::default();
        let mut exact = true;
        for guess in &self.guesses.made {
            let answer = (guess.question)(match self.evaluate(guess.operand) {
                Ok(value) => self.known(value),
                Err(Failure::Undefined(_)) => Known::Undefined,
                Err(_) => Known::Address,
            });
            exact &= answer == self.guesses.answer(guess.key);
            if answer != 0 {
                better.insert(guess.key, answer);
            }
        }
        (!exact).then_some(better)
    }
}
