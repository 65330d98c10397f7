//! The standard routines that reach raw memory and machine code.

use super::Checker;
use super::library::library;
use crate::Span;
use crate::syntax::{self, Identifier};
use crate::tree::*;

impl Checker<'_> {
    /// The byte at a 16-bit address, whose upper half is written as negative numbers.
    pub(super) fn memory_byte(&mut self, address: &syntax::Expression) -> Option<Expression> {
        let address = self.integer_expression(address)?;
        let (pointer, span) =
            (self.tree.add_type(TypeKind::Pointer(Some(TypeId::BYTE)), false), address.span);
        let pointer = self.truncate(address, TypeId::WORD).converted(Conversion::Cast, pointer);
        Some(Expression::new(ExpressionKind::Memory(Box::new(pointer)), TypeId::BYTE, span))
    }

    pub(super) fn poke(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        let arguments = self.arguments(name, arguments, 2..=2)?;
        let (target, value) =
            (self.memory_byte(arguments[0]), self.expression_for(arguments[1], TypeId::BYTE));
        Some(StatementKind::Assign { target: target?, value })
    }

    /// An argument of which machine code gets a copy.
    fn copied_argument(&mut self, argument: &syntax::Expression) -> Expression {
        let value = self.expression(argument);
        match self.is_conformant(value.ty) {
            true => self.fail(value.span, "a conformant array cannot be passed by value"),
            false => value,
        }
    }

    /// `user(...)`, which passes each integer at full width.
    pub(super) fn user(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<Expression> {
        let integer = self.options.integer();
        let values = self.arguments(name, arguments, 1..=usize::MAX)?.into_iter().map(|argument| {
            let value = self.copied_argument(argument);
            let ty = if self.is_integer(value.ty) { integer } else { value.ty };
            self.assignable(value, ty)
        });
        Some(library("machine.user", [Operand::Block(values.collect())]).giving(integer, span))
    }

    /// `func(entrance)` or `func(entrance, data)`, and `subr` likewise.
    pub(super) fn machine_call(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        has_result: bool,
    ) -> Option<LibraryCall> {
        let arguments = self.arguments(name, arguments, 1..=2)?;
        let entrance = self.variable(arguments[0]);
        let is_absolute = match entrance.kind {
            ExpressionKind::Variable(it) => matches!(self.tree[it].storage, Storage::Absolute(_)),
            _ => false,
        };
        if !is_absolute && !entrance.is_error() {
            self.report
                .error(entrance.span, "expected a variable that is declared with an address");
        }
        // The library takes the code as a routine parameter, which has a static link after it.
        let nil = || Operand::Value(Expression::constant(Constant::Nil, TypeId::NIL, name.span));
        let data = match arguments.get(1) {
            Some(data) if self.is_variable(data) => Operand::Target(self.target(data)),
            Some(data) => Operand::Block(vec![self.copied_argument(data)]),
            None => nil(),
        };
        Some(library(
            if has_result { "machine.func" } else { "machine.subr" },
            [Operand::Source(entrance), nil(), data],
        ))
    }
}
