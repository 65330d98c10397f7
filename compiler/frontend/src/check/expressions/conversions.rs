//! Compatibility of types, and the conversions that go with it.

use super::fold::{self, is_finite_in};
use crate::check::Checker;
use crate::check::nodes::{cast_pointer, library, number};
use crate::dialect::{Extension, Restriction};
use crate::syntax;
use crate::tree::*;
use crate::{Mistake, Span};

impl Checker<'_> {
    /// Checks an expression whose value goes into a variable of type `ty`.
    pub fn expression_for(&mut self, expression: &syntax::Expression, ty: TypeId) -> Expression {
        let value = self.expression(expression);
        self.assignable(value, ty)
    }

    /// Converts a value that must be assignment-compatible with `ty`.
    pub fn assignable(&mut self, value: Expression, ty: TypeId) -> Expression {
        let value = self.padded(value, ty);
        let from = value.ty;
        if from == ty && self.tree[ty].contains_file {
            let message = "a file, or anything that contains one, cannot be assigned";
            self.fail_as(Mistake::FileAssignment, value.span, message)
        } else if from == ty || self.same_strings(from, ty) {
            if let ExpressionKind::Constant(Constant::String(_)) = value.kind {
                self.report.restrict(Restriction::StringsAsArrays, value.span);
                return Expression { ty, ..value };
            }
            value
        } else if self.is_varying(ty) && self.is_text(from) {
            self.convert_string(value, ty)
        } else if self.is_varying(from) && self.is_char(ty) && self.has(Extension::StringsAsChars) {
            let span = value.span;
            let only =
                library("strings.onlychar", [Operand::Value(value)]).giving(TypeId::CHAR, span);
            self.convert_ordinal(only, ty)
        } else if self.is_integer(from)
            && ty == TypeId::SMALLINT
            && self.has(Extension::LongNumbers)
        {
            self.truncate(value, ty)
        } else if self.same_class(from, ty) {
            self.convert_bits(value, ty)
        } else if self.is_real(ty) && self.is_number(from) {
            self.convert_to_real(value, ty)
        } else if self.compatible_pointers(from, ty) {
            cast_pointer(value, ty)
        } else if self.compatible_sets(from, ty) {
            self.convert_set(value, ty)
        } else {
            self.report_mismatch(value.span, ty, from);
            Expression::error(value.span)
        }
    }

    pub fn same_class(&self, a: TypeId, b: TypeId) -> bool {
        self.tree.class(a).is_some_and(|class| self.tree.class(b) == Some(class))
    }

    pub fn same_strings(&self, a: TypeId, b: TypeId) -> bool {
        self.string_length(a).is_some_and(|length| self.string_length(b) == Some(length))
    }

    pub fn compatible_pointers(&self, a: TypeId, b: TypeId) -> bool {
        match (&self.tree[a].kind, &self.tree[b].kind) {
            (TypeKind::Pointer(Some(one)), TypeKind::Pointer(Some(other))) => {
                a == b || (one == other && self.has(Extension::CompatibleTypes))
            }
            (TypeKind::Pointer(_), TypeKind::Pointer(_)) => true,
            _ => false,
        }
    }

    /// Checks an expression that must be compatible with the ordinal type `ty`, and leaves it
    /// with its own type.
    pub fn compatible_ordinal(
        &mut self,
        expression: &syntax::Expression,
        ty: TypeId,
    ) -> Expression {
        let value = self.expression(expression);
        if self.same_class(value.ty, ty) {
            return value;
        }
        self.report_mismatch(value.span, self.host(ty), value.ty);
        Expression::error(value.span)
    }

    pub fn convert_ordinal(&mut self, value: Expression, ty: TypeId) -> Expression {
        match value.ordinal() {
            _ if value.ty == ty || value.is_error() => value,
            Some(constant) if self.warn_unless_in_range(constant, ty, value.span) => {
                Expression { ty, ..value }
            }
            _ => {
                if self.tree[ty].size > 2 {
                    self.warn_if_wrapped(&value);
                }
                value.converted(Conversion::Ordinal, ty)
            }
        }
    }

    /// Says whether a type holds a constant. One outside is no error, since its statement may never run.
    pub fn warn_unless_in_range(&mut self, constant: i64, ty: TypeId, span: Span) -> bool {
        let Bounds { low, high } = self.ordinal_bounds(ty);
        let inside = (low..=high).contains(&constant);
        if !inside {
            self.report.restrict(Restriction::ConstantsOutOfRange, span);
            let what = if self.is_integer(ty) { "" } else { "the ordinal " };
            self.report
                .warning(span, format!("{what}{constant} is outside the range {low}..{high}"));
        }
        inside
    }

    pub fn convert_to_real(&mut self, value: Expression, ty: TypeId) -> Expression {
        if let Some(constant) = value.ordinal() {
            return Expression::constant(Constant::Real(constant as f64), ty, value.span);
        }
        if let Some(bounds) = self.tree.bounds(value.ty) {
            self.warn_if_wrapped(&value);
            let source = [TypeId::SMALLINT, TypeId::LONGINT]
                .into_iter()
                .find(|&ty| self.ordinal_bounds(ty).covers(bounds));
            let integer = self.convert_ordinal(value, source.unwrap_or(TypeId::LONGWORD));
            return integer.converted(Conversion::IntegerToReal, ty);
        }
        match value.real() {
            _ if value.ty == ty => value,
            Some(constant) if is_finite_in(constant, ty) => Expression { ty, ..value },
            _ => value.converted(Conversion::Real, ty),
        }
    }

    /// The first type for integer operations that holds these values.
    pub fn integer_type_for(&self, bounds: Bounds) -> Option<TypeId> {
        let integer = self.options.integer();
        let wider: &[TypeId] = match self.has(Extension::SizedTypes) {
            true => &[TypeId::WORD, TypeId::LONGINT, TypeId::LONGWORD],
            false if self.has(Extension::LongNumbers) => &[TypeId::LONGINT],
            false => &[],
        };
        [integer].iter().chain(wider).copied().find(|&ty| self.ordinal_bounds(ty).covers(bounds))
    }

    /// A constant of the first integer type that holds it.
    pub fn integer_constant(&self, value: i64, span: Span) -> Option<Expression> {
        let ty = self.integer_type_for(Bounds::new(value, value))?;
        Some(number(value, ty, span))
    }

    /// A size or a length, which is an error if no integer type holds it.
    pub fn count_constant(&mut self, count: u64, span: Span) -> Expression {
        self.integer_constant(count as i64, span).unwrap_or_else(|| {
            self.fail(span, format!("this gives {count}, which no integer type holds"))
        })
    }

    /// Whether an operand counts by its value: it is a constant, and no cast has chosen its type.
    pub fn counts_by_value(&self, operand: &Expression) -> bool {
        operand.ordinal().is_some_and(|value| {
            !self.is_integer(operand.ty)
                || self.integer_type_for(Bounds::new(value, value)) == Some(operand.ty)
        })
    }

    /// The values that an ordinal operand counts as having, when an operation's type is chosen.
    pub fn operand_bounds(&self, operand: &Expression) -> Bounds {
        match operand.ordinal() {
            Some(value) if self.counts_by_value(operand) => Bounds::new(value, value),
            _ => self.tree.zeroed().widen(operand.ty, self.ordinal_bounds(operand.ty)),
        }
    }

    /// The type in which to operate on integers with these values.
    pub fn operation_type(&mut self, bounds: Bounds, span: Span) -> Option<TypeId> {
        let ty = self.integer_type_for(bounds);
        if ty.is_none() {
            let message = "no integer type holds both `longword` and negative values";
            self.report
                .error(span, message)
                .help("cast an operand, with `longword(...)` or `longint(...)`");
        }
        ty
    }

    /// `T(value)`.
    pub fn cast(&mut self, value: Expression, ty: TypeId, span: Span) -> Expression {
        let is_scalar = |ty| self.is_ordinal(ty) || self.is_pointer(ty);
        let value = Expression { span, ..value };
        if value.is_error() || ty == TypeId::ERROR {
            Expression::error(span)
        } else if self.is_real(ty) && self.is_number(value.ty) {
            let mut value = self.convert_to_real(value, ty);
            if let (ExpressionKind::Constant(Constant::Real(constant)), TypeId::SINGLE) =
                (&mut value.kind, ty)
            {
                *constant = f64::from(*constant as f32);
            }
            value
        } else if !is_scalar(ty) || !is_scalar(value.ty) {
            let message =
                format!("cannot cast {} to {}", self.describe(value.ty), self.describe(ty));
            self.fail(span, message)
        } else if self.is_pointer(ty) {
            cast_pointer(value, ty)
        } else {
            self.truncate(value, ty)
        }
    }

    /// Cuts a value to the size of an ordinal type. A type that does not fill its bytes then gets
    /// a range check, so that no value is ever outside its type unnoticed.
    pub fn truncate(&mut self, value: Expression, ty: TypeId) -> Expression {
        let whole = match (self.tree[ty].size, self.tree.is_signed(ty)) {
            (1, true) => TypeId::SHORTINT,
            (1, false) => TypeId::BYTE,
            (2, true) => TypeId::SMALLINT,
            (2, false) => TypeId::WORD,
            (_, true) => TypeId::LONGINT,
            (_, false) => TypeId::LONGWORD,
        };
        let bounds = self.ordinal_bounds(whole);
        let truncated = match value.ordinal() {
            Some(constant) => number(fold::wrap(constant, bounds), whole, value.span),
            None if self.tree.bounds(value.ty).is_some_and(|from| bounds.covers(from)) => value,
            None => value.converted(Conversion::Cast, whole),
        };
        self.convert_ordinal(truncated, ty)
    }
}
