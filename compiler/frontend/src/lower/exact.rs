//! Arithmetic on bytes, whose results may outgrow a 16-bit `integer`.
//!
//! The checker gives `a * b` the type `integer`. Where overflow is checked, it is worked out in a
//! type that holds it instead, and so is each operation that takes it in turn. It overflows only
//! where an `integer` is needed: a result that fits is the same either way.

use crosspas_ir::{Fault, Op, Type};

use super::arithmetic::{is_modular, modular};
use super::emitter::Emitter;
use super::number::{Number, all, intersection, range};
use super::probe::Tested;
use crate::dialect::Extension;
use crate::tree::*;

const INTEGERS: Bounds = Bounds::new(i16::MIN as i64, i16::MAX as i64);

impl Number {
    fn outgrows_integer(self) -> bool {
        !INTEGERS.covers(self.bounds)
    }
}

impl Emitter<'_, '_> {
    fn may_outgrow(&self, expression: &Expression) -> bool {
        expression.ty == TypeId::SMALLINT
            && self.checks.overflow
            && self.dialect.has(Extension::SizedTypes)
    }

    /// The value of an ordinal expression, which may be wider than its type.
    pub fn exact(&mut self, expression: &Expression) -> Number {
        self.operate(expression, true).unwrap_or_else(|| self.number(expression))
    }

    /// The value of an operation on integers, in its own type.
    pub fn operation(&mut self, expression: &Expression) -> Option<Number> {
        let number = self.operate(expression, false)?;
        Some(self.narrowed(number, expression))
    }

    /// The values of ordinal expressions of one type, in a type that holds them all.
    pub fn exact_values<const COUNT: usize>(
        &mut self,
        expressions: [&Expression; COUNT],
    ) -> ([Number; COUNT], TypeId) {
        let (numbers, first) = (expressions.map(|it| self.exact(it)), expressions[0]);
        let needed = numbers.iter().map(|number| number.bounds).reduce(Bounds::union);
        let needed = needed.filter(|&it| self.may_outgrow(first) && !INTEGERS.covers(it));
        self.in_one_type(numbers, needed, first)
    }

    /// Gives nothing, and emits nothing, unless the expression is an operation on integers.
    /// `is_open` says that its user takes a value of any width.
    fn operate(&mut self, expression: &Expression, is_open: bool) -> Option<Number> {
        use BinaryOperator::{Multiply, ShiftLeft, ShiftRight, Subtract};
        let ty = expression.ty;
        if self.tree.class(ty) != Some(OrdinalClass::Integer) {
            return None;
        }
        let (operator, left, right) = match &expression.kind {
            ExpressionKind::Binary { operator: ShiftLeft, left, right } => {
                (ShiftLeft, self.number(left), self.number(right))
            }
            ExpressionKind::Binary { operator, left, right } => {
                (*operator, self.term(left, *operator, ty), self.term(right, *operator, ty))
            }
            ExpressionKind::Unary { operator: UnaryOperator::Negate, operand } => {
                (Subtract, self.constant_number(self.ordinal_type(ty), 0), self.exact(operand))
            }
            ExpressionKind::Standard { function: StandardFunction::Sqr, argument } => {
                let number = self.exact(argument);
                (Multiply, number, number)
            }
            ExpressionKind::Standard { function: StandardFunction::Abs, argument } => {
                let number = self.exact(argument);
                self.at(expression.span);
                let is_wide = self.may_outgrow(expression) && number.outgrows_integer();
                let ([number], ty) =
                    self.in_one_type([number], is_wide.then_some(number.bounds), expression);
                return Some(self.absolute(number, ty));
            }
            _ => return None,
        };
        self.at(expression.span);
        let operands = left.bounds.union(right.bounds);
        let needed = match is_modular(operator) {
            true => operands.union(modular(operator, left.bounds, right.bounds).1),
            false => operands,
        };
        let is_wide = self.may_outgrow(expression)
            && !INTEGERS.covers(needed)
            && (!INTEGERS.covers(operands) || is_open && self.tree.is_of_bytes(expression))
            // The width shows in the bits of a negative number.
            && (operator != ShiftRight || left.bounds.low >= 0);
        let ([left, right], ty) =
            self.in_one_type([left, right], is_wide.then_some(needed), expression);
        Some(self.arithmetic(operator, left, right, ty))
    }

    /// Puts operands in the first type that holds `needed`, or else in that of the expression.
    fn in_one_type<const COUNT: usize>(
        &mut self,
        numbers: [Number; COUNT],
        needed: Option<Bounds>,
        expression: &Expression,
    ) -> ([Number; COUNT], TypeId) {
        let holds = |ty: &TypeId| needed.is_some_and(|needed| self.bounds(*ty).covers(needed));
        match [TypeId::WORD, TypeId::LONGINT, TypeId::LONGWORD].into_iter().find(holds) {
            Some(wide) => (numbers.map(|number| self.cast(number, wide)), wide),
            None => (numbers.map(|number| self.narrowed(number, expression)), expression.ty),
        }
    }

    /// Brings a number that may have outgrown the type of an expression back into it.
    fn narrowed(&mut self, number: Number, expression: &Expression) -> Number {
        if !self.may_outgrow(expression) {
            return number;
        }
        if number.outgrows_integer() {
            let readable = all(self.type_of(number.value), number.signedness());
            let allowed = intersection(INTEGERS, readable).unwrap_or(INTEGERS);
            self.probe(Tested::Integer, number, INTEGERS);
            self.effect(Op::CheckRange(number.value, range(allowed), Fault::Overflow));
        }
        let bounds = intersection(number.bounds, INTEGERS).unwrap_or(INTEGERS);
        Number { value: self.resize(number, Type::I16), bounds }
    }
}
