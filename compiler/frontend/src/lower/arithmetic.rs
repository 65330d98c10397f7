//! Integer arithmetic, with the checks that the operands' bounds do not rule out.

use crosspas_ir::{BinaryOp, Condition, Fault, Op, Signedness, Type, UnaryOp, Value};

use super::emitter::Emitter;
use super::number::{Number, intersection, range};
use super::probe::Tested;
use crate::dialect::Modulo;
use crate::tree::{BinaryOperator, Bounds, Expression, ExpressionKind, TypeId};

fn magnitude(bounds: Bounds) -> i64 {
    bounds.high.max(-bounds.low)
}

fn product(left: Bounds, right: Bounds) -> Bounds {
    let corners = [left.low, left.high]
        .into_iter()
        .flat_map(|factor| [right.low, right.high].map(|other| factor.saturating_mul(other)));
    corners.fold(Bounds::new(i64::MAX, i64::MIN), |all, one| all.union(Bounds::new(one, one)))
}

pub fn is_modular(operator: BinaryOperator) -> bool {
    matches!(operator, BinaryOperator::Add | BinaryOperator::Subtract | BinaryOperator::Multiply)
}

/// The operation for a sum, a difference or a product, and the bounds of its mathematical value.
pub fn modular(operator: BinaryOperator, a: Bounds, b: Bounds) -> (BinaryOp, Bounds) {
    match operator {
        BinaryOperator::Add => (BinaryOp::Add, Bounds::new(a.low + b.low, a.high + b.high)),
        BinaryOperator::Subtract => {
            (BinaryOp::Subtract, Bounds::new(a.low - b.high, a.high - b.low))
        }
        _ => (BinaryOp::Multiply, product(a, b)),
    }
}

impl Emitter<'_, '_> {
    pub fn complement(&mut self, operand: Number, ty: TypeId) -> Number {
        let value = self.emit(Op::Unary(UnaryOp::Not, operand.value), self.ordinal_type(ty));
        Number { value, bounds: self.representable(ty) }
    }

    pub fn absolute(&mut self, number: Number, ty: TypeId) -> Number {
        if number.bounds.low >= 0 {
            return number;
        }
        let negative = self.test_with(Condition::Less(Signedness::Signed), number.value, 0);
        let value = self.unless(number.value, negative, |this| {
            let zero = this.constant_number(this.ordinal_type(ty), 0);
            this.arithmetic(BinaryOperator::Subtract, zero, number, ty).value
        });
        Number { value, bounds: self.outcome(Bounds::new(0, magnitude(number.bounds)), ty) }
    }

    pub fn arithmetic(
        &mut self,
        operator: BinaryOperator,
        left: Number,
        right: Number,
        ty: TypeId,
    ) -> Number {
        let (op, exact) = match operator {
            BinaryOperator::Add | BinaryOperator::Subtract | BinaryOperator::Multiply => {
                modular(operator, left.bounds, right.bounds)
            }
            BinaryOperator::Divide | BinaryOperator::Div => return self.quotient(left, right, ty),
            BinaryOperator::Mod => return self.modulo(left, right, ty),
            BinaryOperator::And => return self.bitwise(BinaryOp::And, left, right, ty),
            BinaryOperator::Or => return self.bitwise(BinaryOp::Or, left, right, ty),
            BinaryOperator::Xor => return self.bitwise(BinaryOp::Xor, left, right, ty),
            BinaryOperator::ShiftLeft => return self.shift(BinaryOp::ShiftLeft, left, right, ty),
            BinaryOperator::ShiftRight => {
                return self.shift(BinaryOp::ShiftRight(Signedness::Unsigned), left, right, ty);
            }
        };
        let op = if self.checks_overflow() && !self.representable(ty).covers(exact) {
            self.probe_overflow(operator, [left, right], self.representable(ty));
            Op::Checked(op, self.signedness(ty), left.value, right.value)
        } else {
            Op::Binary(op, left.value, right.value)
        };
        let value = self.emit(op, self.ordinal_type(ty));
        self.wrapped(value, exact, ty)
    }

    /// An operand of `parent`, whose result has the type `ty`. The low bits of a sum or a product
    /// depend only on the low bits of its operands, so a chain of them is wrapped once, at its end.
    pub fn term(&mut self, operand: &Expression, parent: BinaryOperator, ty: TypeId) -> Number {
        if let ExpressionKind::Binary { operator, left, right } = &operand.kind
            && operand.ty == ty
            && is_modular(parent)
            && is_modular(*operator)
            && self.spare_bits(ty) > 0
            && !self.checks_overflow()
        {
            let (left, right) = (self.term(left, *operator, ty), self.term(right, *operator, ty));
            let (op, exact) = modular(*operator, left.bounds, right.bounds);
            let bounds =
                if self.representable(ty).covers(exact) { exact } else { self.representable(ty) };
            return Number { value: self.binary(op, left.value, right.value), bounds };
        }
        self.exact(operand)
    }

    fn spare_bits(&self, ty: TypeId) -> i64 {
        i64::from(self.representable(ty).count().ilog2() - self.bounds(ty).count().ilog2())
    }

    fn checks_overflow(&self) -> bool {
        self.checks.overflow && !self.dialect.overflow_wraps
    }

    /// The result of an operation. If its type does not fill its bytes, the top bit is spread over
    /// the rest of them.
    fn wrapped(&mut self, mut value: Value, exact: Bounds, ty: TypeId) -> Number {
        let spare = self.spare_bits(ty);
        if spare > 0 && !self.bounds(ty).covers(exact) {
            value = self.binary_with(BinaryOp::ShiftLeft, value, spare);
            value = self.binary_with(BinaryOp::ShiftRight(Signedness::Signed), value, spare);
        }
        Number { value, bounds: self.outcome(exact, ty) }
    }

    /// The bounds of a result whose mathematical value is in `exact`.
    fn outcome(&self, exact: Bounds, ty: TypeId) -> Bounds {
        let all = self.bounds(ty);
        let wraps = !self.checks_overflow() && !all.covers(exact);
        intersection(exact, all).filter(|_| !wraps).unwrap_or(all)
    }

    fn check_divisor(&mut self, divisor: Number) {
        if self.checks.overflow && divisor.bounds.contains(0) {
            let test = self.test_with(Condition::NotEqual, divisor.value, 0);
            self.check(test, Fault::DivideByZero);
        }
    }

    fn quotient(&mut self, left: Number, right: Number, ty: TypeId) -> Number {
        self.check_divisor(right);
        let least = self.representable(ty).low;
        if self.checks_overflow() && left.bounds.contains(least) && right.bounds.contains(-1) {
            self.probe_overflow(BinaryOperator::Div, [left, right], self.representable(ty));
            let negating = self.test_with(Condition::Equal, right.value, -1);
            let has_negation = self.test_with(Condition::NotEqual, left.value, least);
            self.when(negating, |this| this.check(has_negation, Fault::Overflow));
        }
        let exact = match (left.bounds, right.bounds) {
            (a, b) if b.low > 0 => Bounds::new(a.low.min(0) / b.low, a.high.max(0) / b.low),
            (a, b) if b.low == 0 && self.checks.overflow => a.union(Bounds::new(0, 0)),
            (a, _) if self.checks.overflow => Bounds::new(-magnitude(a), magnitude(a)),
            _ => self.representable(ty),
        };
        let op = BinaryOp::Quotient(self.signedness(ty));
        let value = self.binary(op, left.value, right.value);
        self.wrapped(value, exact, ty)
    }

    fn modulo(&mut self, left: Number, right: Number, ty: TypeId) -> Number {
        let most = (magnitude(right.bounds) - 1).max(0);
        let signedness = self.signedness(ty);
        if self.dialect.modulo == Modulo::Remainder || signedness == Signedness::Unsigned {
            self.check_divisor(right);
            let value = self.binary(BinaryOp::Remainder(signedness), left.value, right.value);
            let low = if left.bounds.low < 0 { -most } else { 0 };
            return Number { value, bounds: Bounds::new(low, most) };
        }
        if right.bounds.low < 1 {
            let positive = Bounds::new(1, self.representable(ty).high);
            if self.checks.overflow {
                self.probe(Tested::Integer, right, positive);
                self.effect(Op::CheckRange(right.value, range(positive), Fault::Modulus));
            } else {
                self.effect(Op::Assume(right.value, range(positive)));
            }
        }
        let value = self.binary(BinaryOp::Modulo, left.value, right.value);
        Number { value, bounds: Bounds::new(0, most) }
    }

    fn bitwise(&mut self, op: BinaryOp, left: Number, right: Number, ty: TypeId) -> Number {
        let highest = [left.bounds, right.bounds].map(|it| (it.low >= 0).then_some(it.high));
        let high = match (op, highest) {
            (BinaryOp::And, _) => highest.into_iter().flatten().min(),
            (_, [Some(a), Some(b)]) => Some(((a | b) as u64 + 1).next_power_of_two() as i64 - 1),
            _ => None,
        };
        let bounds = high.map_or(self.representable(ty), |high| Bounds::new(0, high));
        Number { value: self.binary(op, left.value, right.value), bounds }
    }

    fn shift(&mut self, op: BinaryOp, left: Number, mut count: Number, ty: TypeId) -> Number {
        let mut bounds = self.representable(ty);
        if !Bounds::new(0, 255).covers(count.bounds) {
            let beyond = self.test_with(Condition::Greater(Signedness::Unsigned), count.value, 32);
            count.value = self.unless(count.value, beyond, |this| this.like(beyond.left, 32));
        } else if op != BinaryOp::ShiftLeft && left.bounds.low >= 0 {
            bounds = Bounds::new(0, left.bounds.high >> count.bounds.low.min(32));
        }
        let count = self.resize(count, Type::I8);
        Number { value: self.binary(op, left.value, count), bounds }
    }
}
