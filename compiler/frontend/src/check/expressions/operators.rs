//! Operators: chooses the type of each operation, and folds constants.

use super::fold::{self, is_finite_in};
use crate::check::Checker;
use crate::check::nodes::{Operands, binary, boolean, number, unary};
use crate::check::scope::Symbol;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, Infix, Prefix};
use crate::tree::*;
use crate::{Mistake, Span};

impl Checker<'_> {
    pub fn prefix(
        &mut self,
        operator: Prefix,
        operand: &syntax::Expression,
        span: Span,
    ) -> Option<Expression> {
        if operator == Prefix::Address {
            return Some(self.address(operand, span));
        }
        if let (Prefix::Minus, Some(least)) = (operator, self.least_integer(operand, span)) {
            return Some(least);
        }
        let operand = Expression { span, ..self.expression(operand) };
        match operator {
            Prefix::Not if self.is_integer(operand.ty) => self.complement(operand),
            Prefix::Not => {
                let operand =
                    self.expect_as(Mistake::Condition, operand, "`Boolean`", Self::is_boolean)?;
                Some(match operand.ordinal() {
                    Some(value) => boolean(value == 0, span),
                    None => {
                        unary(UnaryOperator::Not, self.convert_ordinal(operand, TypeId::BOOLEAN))
                    }
                })
            }
            Prefix::Minus => {
                let operand = self.expect(operand, "a number", Self::is_number)?;
                self.negate(operand)
            }
            _ => self.expect(operand, "a number", Self::is_number),
        }
    }

    fn address(&mut self, operand: &syntax::Expression, span: Span) -> Expression {
        if let Some(entry) = self.routine_address(operand, span) {
            return entry;
        }
        let place = self.variable(operand);
        if let syntax::ExpressionKind::Name(name) = operand.kind
            && let Some(Symbol::Function(_) | Symbol::Procedure(_)) = self.peek(name)
        {
            self.report.replace(operand.span, Mistake::NotVariable, Mistake::StandardAddress);
        }
        self.require_address(&place, operand.span);
        self.note_place_write(&place);
        Expression::new(ExpressionKind::Address(Box::new(place)), TypeId::POINTER, span)
    }

    fn negate(&mut self, operand: Expression) -> Option<Expression> {
        if let Some(value) = operand.real() {
            return Some(Expression::constant(Constant::Real(-value), operand.ty, operand.span));
        } else if self.is_real(operand.ty) {
            return Some(unary(UnaryOperator::Negate, operand));
        }
        let folded =
            operand.ordinal().and_then(|value| self.folded(-value, &[&operand], operand.span));
        folded.or_else(|| {
            let signed = self.operand_bounds(&operand).union(Bounds::new(-1, -1));
            let ty = self.operation_type(signed, operand.span)?;
            Some(unary(UnaryOperator::Negate, self.convert_ordinal(operand, ty)))
        })
    }

    fn complement(&mut self, operand: Expression) -> Option<Expression> {
        self.report.require(Extension::BitOperators, operand.span);
        let ty = self.operation_type(self.operand_bounds(&operand), operand.span)?;
        match operand.ordinal() {
            Some(value) => {
                self.folded(fold::wrap(!value, self.ordinal_bounds(ty)), &[&operand], operand.span)
            }
            None => Some(unary(UnaryOperator::Not, self.convert_ordinal(operand, ty))),
        }
    }

    /// The constant result of an integer operation. It keeps a type that a cast gave an operand.
    pub fn folded(&self, value: i64, operands: &[&Expression], span: Span) -> Option<Expression> {
        let chosen = operands.iter().filter(|operand| !self.counts_by_value(operand));
        let bounds = chosen.fold(Bounds::new(value, value), |all, operand| {
            all.union(self.operand_bounds(operand))
        });
        match self.integer_type_for(bounds) {
            Some(ty) => Some(number(value, ty, span)),
            None => self.integer_constant(value, span),
        }
    }

    /// `at` is the operator and `span` the whole expression.
    pub fn infix(
        &mut self,
        operator: Infix,
        operands: Operands,
        at: Span,
        span: Span,
    ) -> Option<Expression> {
        use BinaryOperator::*;
        let operands = match (operator, operands) {
            (Infix::Compare(_), (left, right)) => {
                let left = self.padded(left, right.ty);
                let right = self.padded(right, left.ty);
                (left, right)
            }
            (_, operands) => operands,
        };
        if matches!(operator, Infix::Binary(Div | Mod) | Infix::Compare(_)) {
            [&operands.0, &operands.1].into_iter().for_each(|it| self.warn_if_wrapped(it));
        }
        let (left, right) = (operands.0.ty, operands.1.ty);
        let integers = self.is_integer(left) && self.is_integer(right);
        let numbers = self.is_number(left) && self.is_number(right);
        let booleans = self.is_boolean(left) && self.is_boolean(right);
        let sets = self.compatible_sets(left, right);
        let texts = self.is_text(left) && self.is_text(right);
        match operator {
            _ if left == TypeId::ERROR || right == TypeId::ERROR => None,
            Infix::Binary(operator @ (And | Or | Xor)) if booleans => {
                Some(self.logical(operator, operands, span))
            }
            Infix::Binary(operator) if integers && operator != Divide => {
                if matches!(operator, And | Or) {
                    self.report.require(Extension::BitOperators, at);
                }
                self.integer_operation(operator, operands, span)
            }
            Infix::Binary(operator @ (Add | Subtract | Multiply | Divide)) if numbers => {
                self.report.restrict(Restriction::Reals, at);
                Some(self.real_operation(operator, operands, span))
            }
            Infix::Binary(operator @ (Add | Subtract | Multiply)) if sets => {
                self.report.restrict(Restriction::SetExpressions, at);
                Some(self.set_operation(operator, operands, span))
            }
            Infix::Compare(relation) if self.can_compare(relation, left, right) => {
                self.comparison(relation, operands, span)
            }
            Infix::Binary(Add) if texts && self.has(Extension::StringSums) => {
                Some(self.join(operands, span))
            }
            Infix::Compare(relation) if texts && self.has(Extension::Strings) => {
                self.compare_strings(relation, operands, span)
            }
            Infix::Compare(relation @ (Relation::Equal | Relation::NotEqual))
                if self.can_compare_records(left, right) =>
            {
                self.compare_records(relation, operands, span)
            }
            Infix::In if self.can_be_member(left, right) => Some(self.membership(operands, span)),
            _ => {
                self.report_operands(operator, at, left, right);
                None
            }
        }
    }

    fn report_operands(&mut self, operator: Infix, at: Span, left: TypeId, right: TypeId) {
        let (name, a, b) = (self.quote(at), self.describe(left), self.describe(right));
        let message = format!("{name} does not apply to {a} and {b}");
        let error = self.report.mistake(self.misapplied(operator, left, right), at, message);
        if matches!(operator, Infix::Binary(BinaryOperator::And | BinaryOperator::Or)) {
            error.help(format!(
                "{name} binds more tightly than a comparison, which needs parentheses beside it"
            ));
        }
    }

    /// The kind of error when an operator does not apply to these types.
    fn misapplied(&self, operator: Infix, left: TypeId, right: TypeId) -> Mistake {
        use BinaryOperator::*;
        match operator {
            Infix::Binary(Add | Subtract | Or | Xor) => Mistake::Terms,
            Infix::Binary(_) => Mistake::Factors,
            Infix::In => Mistake::Membership,
            _ if self.is_file(left) && self.is_file(right) => Mistake::FileComparison,
            _ if self.compatible_sets(left, right) => Mistake::StrictInclusion,
            _ if self.compatible_pointers(left, right) || self.can_compare_records(left, right) => {
                Mistake::OnlyEquality
            }
            _ if self.is_text(left) && self.is_text(right) => Mistake::StringLength,
            _ => Mistake::Operands,
        }
    }

    /// The mathematical result, if both operands are ordinal constants and there is one.
    fn exact(&self, operator: BinaryOperator, (left, right): &Operands) -> Option<i64> {
        fold::integer(operator, left.ordinal()?, right.ordinal()?, self.options.dialect.modulo)
    }

    fn logical(&mut self, operator: BinaryOperator, operands: Operands, span: Span) -> Expression {
        match self.exact(operator, &operands) {
            Some(value) => boolean(value != 0, span),
            None => binary(operator, self.both_as(TypeId::BOOLEAN, operands), span),
        }
    }

    pub fn both_as(&mut self, ty: TypeId, (left, right): Operands) -> Operands {
        (self.convert_ordinal(left, ty), self.convert_ordinal(right, ty))
    }

    pub fn integer_operation(
        &mut self,
        operator: BinaryOperator,
        operands: Operands,
        span: Span,
    ) -> Option<Expression> {
        if matches!(operator, BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight) {
            return self.shift(operator, operands, span);
        }
        let value = self.exact(operator, &operands);
        let wraps = self.has(Extension::LongNumbers) && !self.in_constant;
        if let Some(value) = value.filter(|_| wraps) {
            return self.wrapped(value, &operands, span);
        }
        let (left, right) = operands;
        if let Some(constant) = value.and_then(|value| self.folded(value, &[&left, &right], span)) {
            return Some(constant);
        }
        if right.ordinal() == Some(0)
            && matches!(operator, BinaryOperator::Div | BinaryOperator::Mod)
        {
            self.report.warning(span, "this divides by zero");
            self.report.restrict(Restriction::DivisionByZero, right.span);
        }
        let ty = self
            .operation_type(self.operand_bounds(&left).union(self.operand_bounds(&right)), span)?;
        Some(binary(operator, self.both_as(ty, (left, right)), span))
    }

    /// The result of an operation on constants, with no more bits than the wider of them has.
    fn wrapped(&mut self, exact: i64, (left, right): &Operands, span: Span) -> Option<Expression> {
        let bounds = self.operand_bounds(left).union(self.operand_bounds(right));
        let ty = self.operation_type(bounds, span)?;
        let value = fold::wrap(exact, self.ordinal_bounds(ty));
        if value != exact {
            let message =
                format!("this gives {value}, since it is worked out in {}", self.describe(ty));
            self.report.warning(span, message);
        }
        Some(number(value, ty, span))
    }

    /// A signed count does not stop a `longword` from being shifted.
    fn shift(
        &mut self,
        operator: BinaryOperator,
        (left, right): Operands,
        span: Span,
    ) -> Option<Expression> {
        let own = self.operand_bounds(&left);
        let ty = self
            .integer_type_for(own.union(self.operand_bounds(&right)))
            .or(self.integer_type_for(own))?;
        let Some((value, count)) = left.ordinal().zip(right.ordinal()) else {
            return Some(binary(
                operator,
                (self.convert_ordinal(left, ty), self.truncate(right, ty)),
                span,
            ));
        };
        let result = fold::shift(operator, value, count, self.ordinal_bounds(ty));
        if operator == BinaryOperator::ShiftLeft
            && self.counts_by_value(&left)
            && result >> count.clamp(0, 63) != value
        {
            let message =
                format!("this gives {result}, since it is worked out in {}", self.describe(ty));
            self.report.warning(span, message).help("cast the left operand to a wider type");
        }
        self.folded(result, &[&left, &right], span)
    }

    pub fn both_real(&mut self, (left, right): Operands) -> Operands {
        let reals = [left.ty, right.ty].into_iter().filter(|&ty| self.is_real(ty));
        let ty = reals.max_by_key(|&ty| self.tree[ty].size).unwrap_or(self.options.real());
        (self.convert_to_real(left, ty), self.convert_to_real(right, ty))
    }

    /// Only where a constant is required is this folded, and then in double precision. Elsewhere
    /// constants and variables must round alike.
    pub fn real_operation(
        &mut self,
        operator: BinaryOperator,
        operands: Operands,
        span: Span,
    ) -> Expression {
        let (left, right) = self.both_real(operands);
        match left.real().zip(right.real()).and_then(|(a, b)| fold::real(operator, a, b)) {
            Some(value) if self.in_constant && is_finite_in(value, left.ty) => {
                Expression::constant(Constant::Real(value), left.ty, span)
            }
            _ => binary(operator, (left, right), span),
        }
    }
}
