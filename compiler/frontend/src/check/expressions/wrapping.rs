//! Warns of arithmetic on bytes whose result depends on whether the program is built with checks.
//!
//! With checks it is exact, and without them it wraps in `integer`. So a program that was tested with
//! checks could go wrong without a word once they are off.

use crate::check::Checker;
use crate::dialect::Extension;
use crate::tree::*;

impl Checker<'_> {
    /// `value` is about to be used in a way that shows more than its low 16 bits.
    pub fn warn_if_wrapped(&mut self, value: &Expression) {
        let is_unchecked = !self.options.checks && !self.checks.overflow && !self.options.library;
        if is_unchecked
            && self.has(Extension::SizedTypes)
            && value.ty == TypeId::SMALLINT
            && self.tree.is_of_bytes(value)
            && self.largest(value) > i16::MAX.into()
        {
            let message = "with checks off, this wraps to a negative number once it passes 32767";
            self.report.warning(value.span, message).help("cast an operand, as in `word(a) * b`");
        }
    }

    /// `value` is like `(not port) shr 4`, and goes into a byte without a range check.
    pub fn warn_of_shifted_ones(&mut self, value: &Expression) {
        if !self.options.checks && !self.options.library {
            let message =
                "with checks off, this wraps: `not` gives more than 8 bits, so ones are shifted in";
            self.report.warning(value.span, message).help("cast it, as in `byte(not p) shr 4`");
        }
    }

    /// How far sums and products can carry a value. What any other operation gives is not counted.
    fn largest(&self, value: &Expression) -> i64 {
        use BinaryOperator::{Add, Multiply, Subtract};
        match &value.kind {
            ExpressionKind::Convert { conversion: Conversion::Ordinal, operand } => {
                self.largest(operand)
            }
            ExpressionKind::Standard { function: StandardFunction::Sqr, argument } => {
                self.largest(argument).saturating_pow(2)
            }
            ExpressionKind::Binary { operator, left, right } => match operator {
                Add => self.largest(left).saturating_add(self.largest(right)),
                Multiply => self.largest(left).saturating_mul(self.largest(right)),
                Subtract => self.largest(left),
                _ => 0,
            },
            _ if self.tree[value.ty].size == 1 => self.operand_bounds(value).high.max(0),
            _ => value.ordinal().unwrap_or(0).max(0),
        }
    }
}
