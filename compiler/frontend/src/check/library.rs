//! The standard routines that are just calls of the run-time library, each described by a row.

use super::Checker;
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

#[derive(Debug, PartialEq, Eq)]
pub struct Intrinsic {
    /// As `unit.routine`.
    pub routine: &'static str,
    pub parameters: &'static [Parameter],
    pub result: Outcome,
}

/// What an argument must be, and what is passed for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Value(TypeId),
    /// A char, or an integer from 0 to 255.
    Byte,
    /// A number of bytes, which is passed as wide as an address.
    Size,
    /// Any text, which is passed as a `string`.
    String,
    /// A `string` variable, and then its capacity.
    StringVariable,
    /// A variable of any type that is read, or one that is changed.
    Source,
    Target,
    /// A variable of any pointer type, which may be changed.
    Pointer,
    File,
    /// A file, and then the size of a component: 0 for text.
    Components,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Nothing,
    Value(TypeId),
    /// A `string` of the greatest capacity.
    String,
    /// A `string` with the capacity of the first argument.
    Substring,
}

pub fn library(routine: &'static str, operands: impl IntoIterator<Item = Operand>) -> LibraryCall {
    LibraryCall { routine, operands: operands.into_iter().collect() }
}

pub fn number(value: i64, ty: TypeId, span: Span) -> Expression {
    Expression::constant(Constant::Ordinal(value), ty, span)
}

impl LibraryCall {
    pub(super) fn giving(self, ty: TypeId, span: Span) -> Expression {
        Expression::new(ExpressionKind::Library(self), ty, span)
    }

    pub(super) fn statement(self) -> StatementKind {
        StatementKind::Standard(StandardProcedure::Library(self))
    }
}

impl Checker<'_> {
    pub(super) fn intrinsic_call(
        &mut self,
        name: Identifier,
        intrinsic: &Intrinsic,
        arguments: &[syntax::Argument],
    ) -> Option<LibraryCall> {
        let count = intrinsic.parameters.len();
        let arguments = self.arguments(name, arguments, count..=count)?;
        let pairs = intrinsic.parameters.iter().zip(arguments);
        let operands: Vec<_> =
            pairs.map(|(&parameter, argument)| self.operands(parameter, argument)).collect();
        Some(LibraryCall {
            routine: intrinsic.routine,
            operands: operands.into_iter().collect::<Option<Vec<_>>>()?.concat(),
        })
    }

    pub(super) fn intrinsic_function(
        &mut self,
        name: Identifier,
        intrinsic: &Intrinsic,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<Expression> {
        let call = self.intrinsic_call(name, intrinsic, arguments)?;
        let ty = match (intrinsic.result, call.operands.first()) {
            (Outcome::Value(ty), _) => ty,
            (Outcome::Substring, Some(Operand::Value(whole))) => whole.ty,
            _ => self.varying_type(u8::MAX),
        };
        Some(call.giving(ty, span))
    }

    pub(super) fn operands(
        &mut self,
        parameter: Parameter,
        argument: &syntax::Expression,
    ) -> Option<Vec<Operand>> {
        let value = |value| Some(vec![Operand::Value(value)]);
        match parameter {
            Parameter::Value(ty) => value(self.expression_for(argument, ty)),
            Parameter::Size => value(self.expression_for(argument, self.address_type())),
            Parameter::Byte => {
                let byte = self.ordinal_expression(argument);
                value(self.convert_ordinal(byte, TypeId::BYTE))
            }
            Parameter::String => value(self.string_expression(argument)?),
            Parameter::StringVariable => {
                let place = self.target(argument);
                let place = self.expect(place, "a `string` variable", Self::is_varying)?;
                Some(self.string_target(place).into())
            }
            Parameter::Source => {
                let place = self.variable(argument);
                self.note_read(&place);
                self.note_bytes(&place);
                Some(vec![Operand::Source(place)])
            }
            Parameter::Target => {
                let place = self.target(argument);
                self.note_bytes(&place);
                Some(vec![Operand::Target(place)])
            }
            Parameter::Pointer => {
                let place = self.target(argument);
                Some(vec![Operand::Target(self.expect(
                    place,
                    "a pointer variable",
                    Self::is_pointer,
                )?)])
            }
            Parameter::File | Parameter::Components => {
                let file = self.target(argument);
                let file = self.expect_as(Mistake::NotFile, file, "a file", Self::is_file)?;
                let element = self.tree.element(file.ty).filter(|_| file.ty != TypeId::TEXT);
                let size = element.map_or(0, |element| self.tree[element].size.max(1));
                let size = Operand::Value(number(size.into(), self.address_type(), file.span));
                Some(
                    [Operand::Target(file)]
                        .into_iter()
                        .chain((parameter == Parameter::Components).then_some(size))
                        .collect(),
                )
            }
        }
    }

    /// A table for the library to read.
    pub(super) fn bytes_constant(&mut self, bytes: &[u8], span: Span) -> Expression {
        Expression::constant(Constant::String(bytes.into()), self.string_type(bytes.len()), span)
    }
}
