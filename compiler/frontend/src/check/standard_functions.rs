//! The standard functions.

use super::Checker;
use super::predeclared::Function;
use super::scope::Symbol;
use crate::Span;
use crate::syntax::{self, Identifier};
use crate::tree::*;

impl Checker<'_> {
    pub(super) fn standard_function(
        &mut self,
        name: Identifier,
        function: Function,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<Expression> {
        let written = match function {
            Function::Standard(test @ (StandardFunction::Eof | StandardFunction::Eoln)) => {
                let needs_text = test == StandardFunction::Eoln;
                let file = self.only_file(name, arguments, Some(VariableId::INPUT), needs_text)?;
                return Some(file.applied(test, TypeId::BOOLEAN, span));
            }
            Function::Library(intrinsic) => {
                return self.intrinsic_function(name, intrinsic, arguments, span);
            }
            Function::Ucsd(function) => return self.ucsd_function(name, function, arguments, span),
            Function::Concat => return self.concat(name, arguments, span),
            Function::User => return self.user(name, arguments, span),
            Function::Monitor => {
                return Some(self.monitor(name, arguments)?.giving(self.options.integer(), span));
            }
            Function::System => {
                return Some(self.system(name, arguments)?.giving(self.options.integer(), span));
            }
            Function::Func => {
                return Some(self.machine_call(name, arguments, true)?.giving(TypeId::CHAR, span));
            }
            _ => self.arguments(name, arguments, 1..=1)?[0],
        };
        let value = match function {
            Function::Library(_)
            | Function::Concat
            | Function::User
            | Function::Func
            | Function::Monitor
            | Function::System
            | Function::Ucsd(_) => {
                unreachable!("these have returned")
            }
            Function::SizeOf => self.size_of(written),
            Function::Length => self.length(written),
            Function::Peek => self.memory_byte(written),
            Function::Standard(function) => self.arithmetic_function(function, written),
            Function::Ord => {
                let value = self.ordinal_expression(written);
                self.ord(value)
            }
            Function::Succ | Function::Pred => {
                let value = self.ordinal_expression(written);
                let operator = if function == Function::Succ {
                    BinaryOperator::Add
                } else {
                    BinaryOperator::Subtract
                };
                self.step(operator, Expression { span, ..value }, self.integer_constant(1, span)?)
            }
            Function::Chr => {
                let code = self.integer_expression(written)?;
                Some(self.convert_ordinal(code, TypeId::CHAR))
            }
            Function::Odd => self.odd(written, span),
            Function::Lo => {
                let value = self.integer_expression(written)?;
                Some(self.truncate(value, TypeId::BYTE))
            }
            Function::Hi => {
                let value = self.integer_expression(written)?;
                let operands =
                    (self.truncate(value, TypeId::WORD), self.integer_constant(8, span)?);
                let shifted = self.integer_operation(BinaryOperator::ShiftRight, operands, span)?;
                Some(self.truncate(shifted, TypeId::BYTE))
            }
        };
        value.map(|value| Expression { span, ..value })
    }

    pub(super) fn integer_expression(
        &mut self,
        expression: &syntax::Expression,
    ) -> Option<Expression> {
        let value = self.expression(expression);
        self.expect(value, "an integer", Self::is_integer)
    }

    fn size_of(&mut self, operand: &syntax::Expression) -> Option<Expression> {
        let ty = match operand.kind {
            syntax::ExpressionKind::Name(name)
                if matches!(self.peek(name), Some(Symbol::Type(_))) =>
            {
                self.resolve_type(name)
            }
            _ => self.unread(operand).ty,
        };
        match self.tree[ty].kind {
            TypeKind::Error => None,
            TypeKind::ConformantArray { .. } => {
                Some(self.fail(operand.span, "a conformant array has no fixed size"))
            }
            _ => self.integer_constant(self.tree[ty].size.into(), operand.span),
        }
    }

    /// The ordinal of a value, in a type for integer operations.
    pub(super) fn ord(&mut self, value: Expression) -> Option<Expression> {
        self.tree.class(value.ty)?;
        let ty = self.integer_type_for(self.operand_bounds(&value));
        if ty.is_none() {
            self.report.error(value.span, "this type has more values than `integer` has");
        }
        Some(self.convert_ordinal(value, ty?))
    }

    /// Adds an integer to a value of any ordinal type, or subtracts one from it.
    pub(super) fn step(
        &mut self,
        operator: BinaryOperator,
        value: Expression,
        count: Expression,
    ) -> Option<Expression> {
        let (ty, span) = (value.ty, value.span);
        let operands = (self.ord(value)?, count);
        let result = self.integer_operation(operator, operands, span)?;
        Some(if self.is_integer(ty) { result } else { self.convert_ordinal(result, self.host(ty)) })
    }

    fn odd(&mut self, operand: &syntax::Expression, span: Span) -> Option<Expression> {
        let operands = (self.integer_expression(operand)?, self.integer_constant(1, span)?);
        let bit = self.integer_operation(BinaryOperator::And, operands, span)?;
        self.comparison(Relation::NotEqual, (bit, self.integer_constant(0, span)?), span)
    }

    fn arithmetic_function(
        &mut self,
        function: StandardFunction,
        operand: &syntax::Expression,
    ) -> Option<Expression> {
        let value = self.expression(operand);
        let span = value.span;
        if matches!(function, StandardFunction::Trunc | StandardFunction::Round) {
            return self.real_to_integer(function, value);
        }
        let value = self.expect(value, "a number", Self::is_number)?;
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
        let value = self.ord(value)?;
        let ty = value.ty;
        Some(if is_abs && !self.tree.is_signed(ty) {
            value
        } else {
            value.applied(function, ty, span)
        })
    }

    /// ISO 7185 does not let these take an integer.
    fn real_to_integer(
        &mut self,
        function: StandardFunction,
        value: Expression,
    ) -> Option<Expression> {
        let value = self.expect(value, "a real", Self::is_real)?;
        let span = value.span;
        let whole = if function == StandardFunction::Trunc { f64::trunc } else { f64::round };
        let constant = value
            .real()
            .filter(|_| self.in_constant)
            .and_then(|real| self.integer_constant(whole(real) as i64, span));
        let ty = if self.has(crate::dialect::Extension::SizedTypes) {
            TypeId::LONGINT
        } else {
            self.options.integer()
        };
        Some(constant.unwrap_or_else(|| value.applied(function, ty, span)))
    }
}
