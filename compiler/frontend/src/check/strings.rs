//! `string` types, whose length varies: their conversions, operators and routines.

use super::Checker;
use super::library::{Parameter, library, number};
use crate::dialect::Restriction;
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

/// A `string` of up to this capacity is assigned whole, which is quicker than finding its length.
const SHORT: u8 = 7;

impl Checker<'_> {
    pub(super) fn varying_type(&mut self, capacity: u8) -> TypeId {
        if let Some(&ty) = self.environment.varying_types.get(&capacity) {
            return ty;
        }
        let index = self.ordinal_type(OrdinalClass::Integer, Bounds::new(0, capacity.into()));
        let ty = self.tree.add_type(TypeKind::Array { index, element: TypeId::CHAR }, false);
        (self.tree[ty].role, self.tree[ty].name) =
            (Role::String, Some(format!("string[{capacity}]")));
        self.environment.varying_types.insert(capacity, ty);
        ty
    }

    /// The type `name [capacity]`.
    pub(super) fn sized_string(
        &mut self,
        name: Identifier,
        written: &syntax::Expression,
    ) -> Option<TypeId> {
        let ty = self.type_named(name);
        if self.tree.capacity(ty) != Some(u8::MAX) {
            self.report_unexpected(name.span, "`string` before a length", ty);
            return None;
        }
        match u8::try_from(self.ordinal_constant(written, TypeId::LONGINT)?) {
            Ok(capacity @ 1..) => Some(self.declared_string(capacity)),
            _ => Some(
                self.fail_as(
                    Mistake::Capacity,
                    written.span,
                    "the length of a `string` must be from 1 to 255",
                )
                .ty,
            ),
        }
    }

    pub(super) fn is_varying(&self, ty: TypeId) -> bool {
        self.tree.capacity(ty).is_some()
    }

    pub(super) fn is_char(&self, ty: TypeId) -> bool {
        self.tree.class(ty) == Some(OrdinalClass::Char)
    }

    /// A char as the library takes it, in one byte. Anything else stays as it is.
    pub(super) fn as_byte(&mut self, value: Expression) -> Expression {
        match self.is_char(value.ty) && self.tree[value.ty].size > 1 {
            true => self.convert_ordinal(value, TypeId::CHAR),
            false => value,
        }
    }

    /// Whether a value of the type can stand for a `string`.
    pub(super) fn is_text(&self, ty: TypeId) -> bool {
        self.is_varying(ty) || self.is_char(ty) || self.string_length(ty).is_some()
    }

    fn capacity(&self, string: &Expression) -> u8 {
        self.tree.capacity(string.ty).unwrap_or(u8::MAX)
    }

    /// The characters of constant text.
    fn characters(&self, text: &Expression) -> Option<Vec<u8>> {
        match &text.kind {
            ExpressionKind::Constant(Constant::String(bytes)) => {
                Some(bytes[usize::from(self.is_varying(text.ty))..].to_vec())
            }
            _ => text.ordinal().map(|code| vec![code as u8]),
        }
    }

    fn varying_constant(&mut self, characters: &[u8], span: Span) -> Expression {
        let length = characters.len() as u8;
        Expression::constant(
            Constant::String([&[length], characters].concat().into()),
            self.varying_type(length),
            span,
        )
    }

    /// Makes any text a `string`, with no more capacity than it needs.
    fn varying(&mut self, text: Expression) -> Expression {
        let span = text.span;
        if self.is_varying(text.ty) || text.is_error() {
            return text;
        }
        let Ok(length) = u8::try_from(self.string_length(text.ty).unwrap_or(1)) else {
            return self.fail(span, "a `string` holds at most 255 characters");
        };
        let text = self.as_byte(text);
        if self.characters(&text).is_none() {
            self.report.restrict(Restriction::ArraysAsStrings, span);
        }
        let call = match self.characters(&text) {
            Some(characters) => return self.varying_constant(&characters, span),
            None if self.is_char(text.ty) => library("strings.fromchar", [Operand::Value(text)]),
            None => library(
                "strings.fromchars",
                [text, number(length.into(), TypeId::BYTE, span)].map(Operand::Value),
            ),
        };
        call.giving(self.varying_type(length), span)
    }

    fn text_expression(&mut self, expression: &syntax::Expression) -> Option<Expression> {
        let text = self.expression(expression);
        self.expect(text, "a string", Self::is_text)
    }

    pub(super) fn string_expression(
        &mut self,
        expression: &syntax::Expression,
    ) -> Option<Expression> {
        self.text_expression(expression).map(|text| self.varying(text))
    }

    /// A `string` variable and its capacity.
    pub(super) fn string_target(&self, place: Expression) -> [Operand; 2] {
        let capacity = number(self.capacity(&place).into(), TypeId::BYTE, place.span);
        [Operand::Target(place), Operand::Value(capacity)]
    }

    fn checks_lengths(&self) -> bool {
        self.options.dialect.checks_string_lengths && self.checks.range
    }

    /// Makes any text a `string` of no more capacity than `ty`.
    pub(super) fn convert_string(&mut self, text: Expression, ty: TypeId) -> Expression {
        let (span, capacity) = (text.span, self.tree.capacity(ty).unwrap_or(u8::MAX));
        let text = self.varying(text);
        if self.capacity(&text) <= capacity || text.is_error() {
            return text;
        }
        if let Some(characters) = self.characters(&text) {
            self.report.warning(span, format!("this string has more than {capacity} characters"));
            if !self.checks_lengths() {
                return self.varying_constant(&characters[..capacity.into()], span);
            }
        }
        let routine = if self.checks_lengths() { "strings.confine" } else { "strings.assign" };
        library(routine, [number(capacity.into(), TypeId::BYTE, span), text].map(Operand::Value))
            .giving(ty, span)
    }

    pub(super) fn assign_string(&mut self, target: Expression, text: Expression) -> StatementKind {
        if let (ExpressionKind::Variable(variable), ExpressionKind::Library(call)) =
            (&target.kind, &text.kind)
            && let ("strings.join", [_, Operand::Value(left), right]) =
                (call.routine, &call.operands[..])
            && matches!(left.kind, ExpressionKind::Variable(same) if same == *variable)
            && !self.checks_lengths()
        {
            return library(
                "strings.append",
                self.string_target(target).into_iter().chain([right.clone()]),
            )
            .statement();
        }
        let value = self.convert_string(text, target.ty);
        match value.kind {
            // These two are safe even when the result is in the place of the operand.
            ExpressionKind::Library(mut call)
                if matches!(call.routine, "strings.assign" | "strings.confine") =>
            {
                call.operands.insert(0, Operand::Target(target));
                call.statement()
            }
            _ if value.ty == target.ty && self.capacity(&target) <= SHORT => {
                StatementKind::Assign { target, value }
            }
            _ => library(
                "strings.assign",
                self.string_target(target).into_iter().chain([Operand::Value(value)]),
            )
            .statement(),
        }
    }

    /// `left + right`.
    pub(super) fn join(
        &mut self,
        (left, right): (Expression, Expression),
        span: Span,
    ) -> Expression {
        if let Some((left, right)) = self.characters(&left).zip(self.characters(&right)) {
            return self
                .string_literal(&[left, right].concat().into(), span)
                .unwrap_or(Expression::error(span));
        }
        let (left, right) = (self.varying(left), self.varying(right));
        let capacity = self.capacity(&left).saturating_add(self.capacity(&right));
        let operands =
            [number(capacity.into(), TypeId::BYTE, span), left, right].map(Operand::Value);
        library("strings.join", operands).giving(self.varying_type(capacity), span)
    }

    pub(super) fn concat(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<Expression> {
        let arguments = self.arguments(name, arguments, 1..=usize::from(u8::MAX))?;
        let parts: Vec<_> = arguments.into_iter().map(|part| self.text_expression(part)).collect();
        parts.into_iter().reduce(|left, right| Some(self.join((left?, right?), span)))?
    }

    pub(super) fn compare_strings(
        &mut self,
        relation: Relation,
        (left, right): (Expression, Expression),
        span: Span,
    ) -> Option<Expression> {
        let operands = [self.varying(left), self.varying(right)].map(Operand::Value);
        let order = library("strings.order", operands).giving(TypeId::SHORTINT, span);
        self.comparison(relation, (order, number(0, TypeId::SHORTINT, span)), span)
    }

    pub(super) fn length(&mut self, string: &syntax::Expression) -> Option<Expression> {
        let text = self.text_expression(string)?;
        let span = text.span;
        if !self.is_varying(text.ty) {
            return self.integer_constant(self.string_length(text.ty).unwrap_or(1) as i64, span);
        }
        // As a plain array it has an element 0 in every dialect.
        let ty = self.twin(text.ty);
        let first = ExpressionKind::Index {
            array: Box::new(Expression { ty, ..text }),
            index: Box::new(number(0, TypeId::BYTE, span)),
        };
        Some(self.convert_ordinal(Expression::new(first, TypeId::CHAR, span), TypeId::BYTE))
    }

    /// `str(number:width:decimals, string)`.
    pub(super) fn str(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        let [item, string] = arguments else {
            return self.arguments(name, arguments, 2..=2).and(None);
        };
        let value = self.expression(&item.value);
        let value = self.expect(value, "a number", Self::is_number)?;
        let mut format: Vec<_> =
            item.format.iter().map(|part| self.expression_for(part, TypeId::SMALLINT)).collect();
        let (routine, ty, width) = match (value.ty, format.len()) {
            (TypeId::SINGLE, 2) => ("conversions.fixedsingle", value.ty, 0),
            (TypeId::DOUBLE, 2) => ("conversions.fixeddouble", value.ty, 0),
            (_, 2) => {
                self.report.error(format[1].span, "only a real takes a number of decimals");
                return None;
            }
            (TypeId::SINGLE, _) => ("conversions.fromsingle", value.ty, SINGLE_WIDTH),
            (TypeId::DOUBLE, _) => ("conversions.fromdouble", value.ty, DOUBLE_WIDTH),
            _ if self.ordinal_bounds(TypeId::SMALLINT).covers(self.operand_bounds(&value)) => {
                ("conversions.fromsmallint", TypeId::SMALLINT, 1)
            }
            _ if self.tree.is_signed(value.ty) => ("conversions.fromlongint", TypeId::LONGINT, 1),
            _ => ("conversions.fromlongword", TypeId::LONGWORD, 1),
        };
        if format.is_empty() {
            format.push(number(width, TypeId::SMALLINT, value.span));
        }
        let string = self.arguments(name, std::slice::from_ref(string), 1..=1)?[0];
        let target = self.operands(Parameter::StringVariable, string)?;
        let values = [self.assignable(value, ty)].into_iter().chain(format).map(Operand::Value);
        Some(library(routine, target.into_iter().chain(values)).statement())
    }

    /// `val(string, number, code)`, which sets the number only if the code is 0.
    pub(super) fn val(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<StatementKind> {
        let arguments = self.arguments(name, arguments, 3..=3)?;
        let (string, target, code) = (
            self.string_expression(arguments[0]),
            self.target(arguments[1]),
            self.target(arguments[2]),
        );
        let target = self.expect(target, "an integer or real variable", Self::is_number)?;
        let code = self.expect(code, "an integer variable", Self::is_integer)?;
        let (parse, parsed, ty) = match target.ty {
            TypeId::SINGLE => ("conversions.issingle", "conversions.lastsingle", target.ty),
            TypeId::DOUBLE => ("conversions.isdouble", "conversions.lastdouble", target.ty),
            _ => ("conversions.islongint", "conversions.lastlongint", TypeId::LONGINT),
        };
        let condition = library(parse, [Operand::Value(string?)]).giving(TypeId::BOOLEAN, span);
        let then = self.assign(target, library(parsed, []).giving(ty, span));
        let parse = StatementKind::If {
            condition,
            then: Box::new(self.statement_at(span, then)),
            otherwise: None,
        };
        let report =
            self.assign(code, library("conversions.lastfault", []).giving(TypeId::SMALLINT, span));
        Some(StatementKind::Sequence(
            [parse, report].map(|kind| self.statement_at(span, kind)).into(),
        ))
    }
}
