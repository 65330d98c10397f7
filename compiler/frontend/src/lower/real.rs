//! Real arithmetic, and the standard functions of reals.

use crosspas_ir::{
    self as ir, BinaryOp, Condition, Fault, Op, Signedness, Test, Type, UnaryOp, Value,
};

use super::emitter::Emitter;
use super::number::Number;
use crate::tree::*;

/// How the names of the library's units for this kind of real begin.
pub fn precision(ty: Type) -> &'static str {
    if ty == Type::F32 { "single" } else { "double" }
}

impl Emitter<'_, '_> {
    pub fn real(&mut self, expression: &Expression) -> Value {
        let ty = if self.tree[expression.ty].size == 4 { Type::F32 } else { Type::F64 };
        match &expression.kind {
            ExpressionKind::Constant(Constant::Real(number)) => self.real_constant(ty, *number),
            ExpressionKind::Unary { operand, .. } => {
                let operand = self.real(operand);
                self.emit(Op::Unary(UnaryOp::Negate, operand), ty)
            }
            ExpressionKind::Binary { operator, left, right } => {
                let (left, right) = (self.real(left), self.real(right));
                self.at(expression.span);
                self.real_arithmetic(*operator, left, right)
            }
            ExpressionKind::Convert { conversion: Conversion::IntegerToReal, operand } => {
                let ([number], source) = self.exact_values([operand]);
                self.convert(ir::Conversion::ToFloat(self.signedness(source)), number.value, ty)
            }
            ExpressionKind::Convert { operand, .. } => {
                let value = self.real(operand);
                self.at(expression.span);
                self.resize_real(value, ty)
            }
            ExpressionKind::Standard { function: StandardFunction::Read, argument } => {
                let file = self.address(argument);
                self.transput(&format!("{}text.readreal", precision(ty)), &[file], ty)
            }
            ExpressionKind::Standard { function, argument } => {
                let argument = self.real(argument);
                self.at(expression.span);
                self.real_function(*function, argument)
            }
            _ => self.stored(expression),
        }
    }

    fn real_constant(&mut self, ty: Type, number: f64) -> Value {
        let bits =
            if ty == Type::F32 { (number as f32).to_bits().into() } else { number.to_bits() };
        self.body.constant(Op::Float(bits), ty)
    }

    fn real_test(&mut self, condition: Condition, value: Value, number: f64) -> Test {
        Test::new(condition, value, self.real_constant(self.type_of(value), number))
    }

    fn check_real(&mut self, condition: Condition, value: Value, number: f64, fault: Fault) {
        if self.checks.overflow {
            let test = self.real_test(condition, value, number);
            self.check(test, fault);
        }
    }

    fn real_arithmetic(&mut self, operator: BinaryOperator, left: Value, right: Value) -> Value {
        let op = match operator {
            BinaryOperator::Add => BinaryOp::Add,
            BinaryOperator::Subtract => BinaryOp::Subtract,
            BinaryOperator::Multiply => BinaryOp::Multiply,
            _ if !self.dialect.reals_trap => BinaryOp::Divide,
            _ => {
                self.check_real(Condition::NotEqual, right, 0.0, Fault::DivideByZero);
                BinaryOp::Divide
            }
        };
        match self.checks.overflow && self.dialect.reals_trap {
            true => self.emit(Op::Checked(op, Signedness::Signed, left, right), self.type_of(left)),
            false => self.binary(op, left, right),
        }
    }

    fn resize_real(&mut self, value: Value, ty: Type) -> Value {
        if self.type_of(value) == ty {
            return value;
        }
        let resized = self.convert(ir::Conversion::Resize, value, ty);
        if ty == Type::F32 && self.checks.overflow && self.dialect.reals_trap {
            let magnitude = self.emit(Op::Unary(UnaryOp::Absolute, resized), ty);
            let at_most = Condition::LessOrEqual(Signedness::Signed);
            self.check_real(at_most, magnitude, f32::MAX.into(), Fault::RealOverflow);
        }
        resized
    }

    fn real_function(&mut self, function: StandardFunction, argument: Value) -> Value {
        let ty = self.type_of(argument);
        let name = match function {
            StandardFunction::Abs => return self.emit(Op::Unary(UnaryOp::Absolute, argument), ty),
            StandardFunction::Sqr => {
                return self.real_arithmetic(BinaryOperator::Multiply, argument, argument);
            }
            // A NaN is not negative, and stops nothing.
            StandardFunction::Sqrt if self.checks.overflow && !self.dialect.reals_trap => {
                let negative = self.real_test(Condition::Less(Signedness::Signed), argument, 0.0);
                self.when(negative, |this| this.leave(ir::Terminator::Fail(Fault::SquareRoot)));
                return self.emit(Op::Unary(UnaryOp::SquareRoot, argument), ty);
            }
            StandardFunction::Sqrt => {
                let at_least = Condition::GreaterOrEqual(Signedness::Signed);
                self.check_real(at_least, argument, 0.0, Fault::SquareRoot);
                return self.emit(Op::Unary(UnaryOp::SquareRoot, argument), ty);
            }
            StandardFunction::Sin => "sin",
            StandardFunction::Cos => "cos",
            StandardFunction::Exp => "exp",
            StandardFunction::Ln => "ln",
            StandardFunction::Arctan => "arctan",
            _ => unreachable!("{function:?} does not give a real"),
        };
        self.runtime_value(&format!("{}maths.{name}", precision(ty)), &[argument], ty)
    }

    /// `trunc` or `round`.
    pub fn whole_part(&mut self, mut real: Value, rounding: bool, ty: TypeId) -> Number {
        let (signed, single) = (Signedness::Signed, self.type_of(real) == Type::F32);
        if rounding {
            // Adding a full half would carry the real just below a half up to 1.
            let half = if single { 0.5f32.next_down().into() } else { 0.5f64.next_down() };
            let [up, down] = [half, -half].map(|it| self.real_constant(self.type_of(real), it));
            let negative = self.real_test(Condition::Less(signed), real, 0.0);
            let bias = self.unless(up, negative, |_| down);
            real = self.binary(BinaryOp::Add, real, bias);
        }
        let bounds = self.bounds(ty);
        let below = (bounds.low - 1) as f64;
        let least = if single { (below as f32).next_up().into() } else { below.next_up() };
        let least = f64::min(least, bounds.low as f64);
        self.check_real(Condition::GreaterOrEqual(signed), real, least, Fault::RealToInteger);
        let beyond = (bounds.high + 1) as f64;
        self.check_real(Condition::Less(signed), real, beyond, Fault::RealToInteger);
        let value = self.convert(ir::Conversion::ToInteger, real, self.ordinal_type(ty));
        Number { value, bounds }
    }
}
