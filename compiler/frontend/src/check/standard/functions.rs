//! The functions of ISO 7185, other than those for files.

use super::{Table, function};
use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::scope::Symbol;
use crate::dialect::Extension;
use crate::tree::*;

pub const NAMES: Table = &[
    ("abs", function!(arithmetic_function, StandardFunction::Abs)),
    ("arctan", function!(arithmetic_function, StandardFunction::Arctan)),
    ("chr", function!(chr)),
    ("cos", function!(arithmetic_function, StandardFunction::Cos)),
    ("exp", function!(arithmetic_function, StandardFunction::Exp)),
    ("ln", function!(arithmetic_function, StandardFunction::Ln)),
    ("odd", function!(odd)),
    ("ord", function!(ord)),
    ("pred", function!(neighbour, BinaryOperator::Subtract)),
    ("round", function!(real_to_integer, StandardFunction::Round)),
    ("sin", function!(arithmetic_function, StandardFunction::Sin)),
    ("sqr", function!(arithmetic_function, StandardFunction::Sqr)),
    ("sqrt", function!(arithmetic_function, StandardFunction::Sqrt)),
    ("succ", function!(neighbour, BinaryOperator::Add)),
    ("trunc", function!(real_to_integer, StandardFunction::Trunc)),
];

impl Checker<'_> {
    /// The value of a function's only argument, if its type satisfies `test`.
    pub fn only_value(
        &mut self,
        call: Invocation,
        wanted: &str,
        test: impl Fn(&Self, TypeId) -> bool,
    ) -> Option<Expression> {
        let [argument] = self.exactly(call)?;
        let value = self.expression(argument);
        self.expect(value, wanted, test)
    }

    pub fn only_integer(&mut self, call: Invocation) -> Option<Expression> {
        self.only_value(call, "an integer", Self::is_integer)
    }

    fn only_ordinal(&mut self, call: Invocation) -> Option<Expression> {
        self.only_value(call, "an ordinal type", Self::is_ordinal)
    }

    fn chr(&mut self, call: Invocation) -> Option<Expression> {
        let code = self.only_integer(call)?;
        Some(self.convert_bits(code, TypeId::CHAR))
    }

    fn ord(&mut self, call: Invocation) -> Option<Expression> {
        let value = self.only_ordinal(call)?;
        self.ordinal_of(value)
    }

    /// `succ` and `pred`.
    fn neighbour(&mut self, call: Invocation, operator: BinaryOperator) -> Option<Expression> {
        let value = Expression { span: call.span, ..self.only_ordinal(call)? };
        self.step(operator, value, self.integer_constant(1, call.span)?)
    }

    /// The ordinal of a value, in a type for integer operations.
    pub fn ordinal_of(&mut self, value: Expression) -> Option<Expression> {
        let ty = self.integer_type_for(self.operand_bounds(&value));
        if ty.is_none() {
            self.report.error(value.span, "this type has more values than `integer` has");
        }
        Some(self.convert_ordinal(value, ty?))
    }

    /// Adds an integer to a value of any ordinal type, or subtracts one from it.
    pub fn step(
        &mut self,
        operator: BinaryOperator,
        value: Expression,
        count: Expression,
    ) -> Option<Expression> {
        let (ty, span) = (value.ty, value.span);
        let operands = (self.ordinal_of(value)?, count);
        let result = self.integer_operation(operator, operands, span)?;
        Some(if self.is_integer(ty) { result } else { self.convert_ordinal(result, self.host(ty)) })
    }

    fn odd(&mut self, call: Invocation) -> Option<Expression> {
        let span = call.span;
        let operands = (self.only_integer(call)?, self.integer_constant(1, span)?);
        let bit = self.integer_operation(BinaryOperator::And, operands, span)?;
        self.comparison(Relation::NotEqual, (bit, self.integer_constant(0, span)?), span)
    }

    fn arithmetic_function(
        &mut self,
        call: Invocation,
        function: StandardFunction,
    ) -> Option<Expression> {
        let value = self.only_value(call, "a number", Self::is_number)?;
        let span = value.span;
        let keeps_type = matches!(function, StandardFunction::Abs | StandardFunction::Sqr);
        if keeps_type && self.is_integer(value.ty) {
            return self.abs_or_sqr(function, value);
        }
        let ty = if self.is_real(value.ty) { value.ty } else { self.options.real() };
        let value = self.convert_to_real(value, ty);
        Some(match (function, value.real().filter(|_| self.in_constant)) {
            (StandardFunction::Abs, Some(constant)) => {
                Expression::constant(Constant::Real(constant.abs()), ty, span)
            }
            (StandardFunction::Sqr, Some(_)) => {
                self.real_operation(BinaryOperator::Multiply, (value.clone(), value), span)
            }
            _ => value.applied(function, ty, span),
        })
    }

    fn abs_or_sqr(&mut self, function: StandardFunction, value: Expression) -> Option<Expression> {
        let span = value.span;
        let is_abs = function == StandardFunction::Abs;
        let result =
            value.ordinal().and_then(|n| if is_abs { Some(n.abs()) } else { n.checked_mul(n) });
        if let Some(constant) = result.and_then(|result| self.folded(result, &[&value], span)) {
            return Some(constant);
        }
        let value = self.ordinal_of(value)?;
        let ty = value.ty;
        Some(if is_abs && !self.tree.is_signed(ty) {
            value
        } else {
            value.applied(function, ty, span)
        })
    }

    /// ISO 7185 does not let `trunc` and `round` take an integer.
    fn real_to_integer(
        &mut self,
        call: Invocation,
        function: StandardFunction,
    ) -> Option<Expression> {
        let value = self.only_value(call, "a real", Self::is_real)?;
        let whole = if function == StandardFunction::Trunc { f64::trunc } else { f64::round };
        let real = value.real().filter(|_| self.in_constant);
        let constant = real.and_then(|real| self.integer_constant(whole(real) as i64, call.span));
        let ty =
            if self.has(Extension::SizedTypes) { TypeId::LONGINT } else { self.options.integer() };
        Some(constant.unwrap_or_else(|| value.applied(function, ty, call.span)))
    }
}
