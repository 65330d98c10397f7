//! `string` types, whose length varies: their conversions, assignment and operators.

use crate::check::Checker;
use crate::check::nodes::{Operands, library, number};
use crate::dialect::Restriction;
use crate::tree::*;
use crate::{Span, syntax};

/// A `string` of up to this capacity is assigned whole, which is quicker than finding its length.
const SHORT: u8 = 7;

impl Checker<'_> {
    /// A char as the library takes it, in one byte. Anything else stays as it is.
    pub fn as_byte(&mut self, value: Expression) -> Expression {
        match self.is_char(value.ty) && self.tree[value.ty].size > 1 {
            true => self.convert_ordinal(value, TypeId::CHAR),
            false => value,
        }
    }

    fn capacity(&self, string: &Expression) -> u8 {
        self.tree.capacity(string.ty).unwrap_or(u8::MAX)
    }

    /// The characters of constant text.
    pub fn characters(&self, text: &Expression) -> Option<Vec<u8>> {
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
        if let Some(characters) = self.characters(&text) {
            return self.varying_constant(&characters, span);
        }
        self.report.restrict(Restriction::ArraysAsStrings, span);
        let count = number(length.into(), TypeId::BYTE, span);
        let call = match self.is_char(text.ty) {
            true => library("strings.fromchar", [Operand::Value(text)]),
            false => library("strings.fromchars", [text, count].map(Operand::Value)),
        };
        call.giving(self.varying_type(length), span)
    }

    pub fn text_expression(&mut self, expression: &syntax::Expression) -> Option<Expression> {
        let text = self.expression(expression);
        self.expect(text, "a string", Self::is_text)
    }

    pub fn string_expression(&mut self, expression: &syntax::Expression) -> Option<Expression> {
        self.text_expression(expression).map(|text| self.varying(text))
    }

    /// A `string` variable and its capacity.
    pub fn string_target(&self, place: Expression) -> [Operand; 2] {
        let capacity = number(self.capacity(&place).into(), TypeId::BYTE, place.span);
        [Operand::Target(place), Operand::Value(capacity)]
    }

    fn checks_lengths(&self) -> bool {
        self.options.dialect.checks_string_lengths && self.checks.range
    }

    /// Makes any text a `string` of no more capacity than `ty`.
    pub fn convert_string(&mut self, text: Expression, ty: TypeId) -> Expression {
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

    pub fn assign_string(&mut self, target: Expression, text: Expression) -> StatementKind {
        if let (ExpressionKind::Variable(variable), ExpressionKind::Library(call)) =
            (&target.kind, &text.kind)
            && let ("strings.join", [_, Operand::Value(left), right]) =
                (call.routine, &call.operands[..])
            && matches!(left.kind, ExpressionKind::Variable(same) if same == *variable)
            && !self.checks_lengths()
        {
            return self.change_string("strings.append", target, right.clone());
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
            _ if value.ty == target.ty
                && self.capacity(&target) <= SHORT
                && !self.may_lack_room(&value) =>
            {
                StatementKind::Assign { target, value }
            }
            _ => self.change_string("strings.assign", target, Operand::Value(value)),
        }
    }

    /// Whether this is a `string` value parameter, whose argument may have less capacity.
    fn may_lack_room(&self, string: &Expression) -> bool {
        let ExpressionKind::Variable(id) = string.kind else { return false };
        let Variable { ty, storage, owner, .. } = &self.tree[id];
        let is_parameter = owner.is_some_and(|it| self.tree[it].signature.parameters.contains(&id));
        is_parameter && *storage == Storage::Local && self.is_varying(*ty)
    }

    /// Notes a use of a variable's bytes that no `string`'s length limits. A parameter that counts
    /// as written is copied on entry, and so has all its room.
    pub fn note_whole_use(&mut self, place: &Expression) {
        match &place.kind {
            ExpressionKind::Index { array, .. } => self.note_whole_use(array),
            _ if self.may_lack_room(place) => self.note_place_write(place),
            _ => {}
        }
    }

    fn change_string(
        &self,
        routine: &'static str,
        target: Expression,
        text: Operand,
    ) -> StatementKind {
        library(routine, self.string_target(target).into_iter().chain([text])).statement()
    }

    /// `left + right`.
    pub fn join(&mut self, (left, right): Operands, span: Span) -> Expression {
        if let Some((left, right)) = self.characters(&left).zip(self.characters(&right)) {
            return self.string_literal(&[left, right].concat().into(), span);
        }
        let (left, right) = (self.varying(left), self.varying(right));
        let capacity = self.capacity(&left).saturating_add(self.capacity(&right));
        let operands =
            [number(capacity.into(), TypeId::BYTE, span), left, right].map(Operand::Value);
        library("strings.join", operands).giving(self.varying_type(capacity), span)
    }

    pub fn compare_strings(
        &mut self,
        relation: Relation,
        (left, right): Operands,
        span: Span,
    ) -> Option<Expression> {
        let operands = [self.varying(left), self.varying(right)].map(Operand::Value);
        let order = library("strings.order", operands).giving(TypeId::SHORTINT, span);
        self.comparison(relation, (order, number(0, TypeId::SHORTINT, span)), span)
    }
}
