//! Results that stand for bits, on their way into a type that has no sign.
//!
//! `not port` and `high shl 8` are worked out in `integer`, where they may be negative. Such a
//! value goes into a `byte` or a `word` as its bits, which no other negative value does.

use crate::check::Checker;
use crate::check::nodes::binary;
use crate::dialect::Extension;
use crate::syntax::{self, Identifier, Infix, Prefix};
use crate::tree::*;

impl Checker<'_> {
    /// Notes a constant that is negative only as bits, since folding hides how it came about.
    pub fn note_bits(&mut self, written: &syntax::Expression, value: &Expression) {
        use BinaryOperator::*;
        use syntax::ExpressionKind as Syntax;
        if value.ordinal().is_none_or(|constant| constant >= 0) {
            return;
        }
        let is_noted = |span| self.environment.bit_constants.contains(&span);
        let is_bits = match &written.kind {
            Syntax::Prefix { operator: Prefix::Not, .. }
            | Syntax::Infix { operator: Infix::Binary(ShiftLeft), .. } => true,
            Syntax::Infix {
                operator: Infix::Binary(And | Or | Xor | Add), left, right, ..
            } => is_noted(left.span) || is_noted(right.span),
            Syntax::Parenthesised(inner) => is_noted(inner.span),
            Syntax::Name(name) => self.declaration_of(*name).is_some_and(is_noted),
            _ => false,
        };
        if is_bits {
            self.environment.bit_constants.insert(written.span);
        }
    }

    /// Lets the name of a constant stand for bits if its definition does.
    pub fn name_bits(&mut self, name: Identifier, definition: &syntax::Expression) {
        if self.environment.bit_constants.contains(&definition.span) {
            self.environment.bit_constants.insert(name.span);
        }
    }

    /// Converts an ordinal that is stored or passed as a value of the type `ty`.
    pub fn convert_bits(&mut self, value: Expression, ty: TypeId) -> Expression {
        let value = self.without_sign(value, ty);
        self.convert_ordinal(value, ty)
    }

    /// If the value stands for bits and `ty` has no sign, drops the ones that only spread its sign.
    pub fn without_sign(&mut self, value: Expression, ty: TypeId) -> Expression {
        let wanted = self.ordinal_bounds(ty);
        let holds = |whole: &TypeId| self.ordinal_bounds(*whole).covers(wanted);
        let applies = self.has(Extension::SizedTypes) && self.tree.is_signed(value.ty);
        let whole = [TypeId::BYTE, TypeId::WORD, TypeId::LONGWORD].into_iter().find(holds);
        let Some(whole) = whole.filter(|_| applies) else { return value };
        if whole == TypeId::BYTE && self.shifts_inverted_byte(&value) {
            if self.checks.range {
                return self.shift_as_byte(value);
            }
            self.warn_of_shifted_ones(&value);
        }
        if whole == TypeId::WORD && self.subtracts_from_bits(&value, wanted) {
            return self.subtract_as_word(value);
        }
        let high = self.ordinal_bounds(whole).high;
        let spread = Bounds::new(!high, high);
        let is_beyond = value.ordinal().is_some_and(|constant| !spread.contains(constant));
        if is_beyond || !self.is_bits(&value, wanted) {
            return value;
        }
        if self.checks.range && !spread.covers(self.operand_bounds(&value)) {
            let spread = self.ordinal_type(OrdinalClass::Integer, spread);
            let value = self.convert_ordinal(value, spread);
            return self.truncate(value, whole);
        }
        self.truncate(value, whole)
    }

    /// Whether the value, if it is negative, is so only as bits of a number within `wanted`.
    fn is_bits(&self, value: &Expression, wanted: Bounds) -> bool {
        use BinaryOperator::*;
        let own = self.ordinal_bounds(value.ty);
        let has_top_bit = own.high < wanted.high && wanted.high < own.count() as i64;
        let wraps = has_top_bit && !self.checks.overflow;
        match &value.kind {
            ExpressionKind::Constant(_) => self.environment.bit_constants.contains(&value.span),
            ExpressionKind::Convert { conversion: Conversion::Ordinal, operand } => {
                self.is_bits(operand, wanted)
            }
            ExpressionKind::Unary { operator, .. } => *operator == UnaryOperator::Not,
            ExpressionKind::Standard { function: StandardFunction::Sqr, argument } => {
                wraps && self.tree.is_of_bytes(argument)
            }
            ExpressionKind::Binary { operator: ShiftLeft, .. } => has_top_bit,
            ExpressionKind::Binary { operator: Multiply, .. } => {
                wraps && self.tree.is_of_bytes(value) && self.has_no_sign(value)
            }
            ExpressionKind::Binary { operator, left, right } => {
                match (operator, self.is_bits(left, wanted), self.is_bits(right, wanted)) {
                    (And | Add, true, true) | (Or | Xor, true, _) | (Or | Xor, _, true) => true,
                    (Add, true, _) => self.has_no_sign(right),
                    (Add, _, true) => self.has_no_sign(left),
                    _ => false,
                }
            }
            _ => false,
        }
    }

    /// Whether the mathematical value cannot be negative.
    fn has_no_sign(&self, value: &Expression) -> bool {
        use BinaryOperator::*;
        match &value.kind {
            _ if self.operand_bounds(value).low >= 0 => true,
            ExpressionKind::Convert { conversion: Conversion::Ordinal, operand } => {
                self.has_no_sign(operand)
            }
            ExpressionKind::Binary { operator: Mod | ShiftRight, .. } => true,
            ExpressionKind::Binary { operator: And, left, right } => {
                self.has_no_sign(right) || self.has_no_sign(left)
            }
            ExpressionKind::Binary { operator, left, right } => {
                *operator != Subtract && self.has_no_sign(right) && self.has_no_sign(left)
            }
            _ => false,
        }
    }

    /// Whether the value is like `high shl 8 - 1`, and is checked. Unchecked, it wraps to the right word.
    fn subtracts_from_bits(&self, value: &Expression, wanted: Bounds) -> bool {
        let ExpressionKind::Binary { operator: BinaryOperator::Subtract, left, right } =
            &value.kind
        else {
            return false;
        };
        self.checks.range
            && value.ty == TypeId::SMALLINT
            && self.has_no_sign(right)
            && (self.is_bits(left, wanted) || self.subtracts_from_bits(left, wanted))
    }

    /// The difference is a `longint`, so one below 0 is still a range error.
    fn subtract_as_word(&mut self, difference: Expression) -> Expression {
        let ExpressionKind::Binary { operator, left, right } = difference.kind else {
            return difference;
        };
        let left = self.without_sign(*left, TypeId::WORD);
        binary(operator, self.both_as(TypeId::LONGINT, (left, *right)), difference.span)
    }

    /// Whether the value is like `(not port) shr 4`, which in `integer` never fits a byte.
    fn shifts_inverted_byte(&self, value: &Expression) -> bool {
        if let ExpressionKind::Binary { operator: BinaryOperator::ShiftRight, left, right } =
            &value.kind
            && let ExpressionKind::Unary { operator: UnaryOperator::Not, operand } = &left.kind
            && let ExpressionKind::Convert { conversion: Conversion::Ordinal, operand } =
                &operand.kind
        {
            let is_byte = self.ordinal_bounds(TypeId::BYTE).covers(self.operand_bounds(operand));
            return is_byte && right.ordinal().is_some_and(|count| (1..8).contains(&count));
        }
        false
    }

    fn shift_as_byte(&mut self, mut shift: Expression) -> Expression {
        if let ExpressionKind::Binary { left, .. } = &mut shift.kind {
            let byte = self.truncate((**left).clone(), TypeId::BYTE);
            **left = self.convert_ordinal(byte, shift.ty);
        }
        shift
    }
}
