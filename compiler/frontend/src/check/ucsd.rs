//! The routines and variables, other than for files, that Cromemco Pascal has beyond ISO 7185's.

use super::Checker;
use super::conversions::cast_pointer;
use super::library::{Parameter, library};
use super::operators::boolean;
use crate::dialect::Restriction;
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    BlockRead,
    BlockWrite,
    Call,
    /// `ord`, which also takes a pointer.
    Ord,
    Ord4,
    Pointer,
    /// `round` and `trunc`, which give `maxint` where no integer will do.
    Round,
    Trunc,
}

/// A variable that the library makes when it is first used.
#[derive(Clone, Copy, Debug)]
pub enum Supplied {
    ArgumentCount,
    Arguments,
    Errors,
}

/// The most arguments that a platform gives.
const ARGUMENTS: i64 = 255;

impl Checker<'_> {
    pub(super) fn ucsd_function(
        &mut self,
        name: Identifier,
        function: Function,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<Expression> {
        let call = match function {
            Function::BlockRead => self.move_blocks(name, arguments, true),
            Function::BlockWrite => self.move_blocks(name, arguments, false),
            Function::Call => self.call_program(name, arguments),
            _ => {
                let written = self.arguments(name, arguments, 1..=1)?[0];
                let value = self.expression(written);
                return Some(Expression { span, ..self.ucsd_conversion(function, value)? });
            }
        };
        Some(call?.giving(TypeId::SMALLINT, span))
    }

    fn ucsd_conversion(&mut self, function: Function, value: Expression) -> Option<Expression> {
        match function {
            Function::Pointer => {
                let address = self.expect(value, "an integer", Self::is_integer)?;
                Some(cast_pointer(address, TypeId::POINTER))
            }
            Function::Round | Function::Trunc => {
                let value = self.expect(value, "a real", Self::is_real)?;
                let routine = match (function, value.ty) {
                    (Function::Round, TypeId::SINGLE) => "cromemcoreals.roundsingle",
                    (Function::Round, _) => "cromemcoreals.rounddouble",
                    (_, TypeId::SINGLE) => "cromemcoreals.truncsingle",
                    _ => "cromemcoreals.truncdouble",
                };
                let span = value.span;
                Some(library(routine, [Operand::Value(value)]).giving(TypeId::SMALLINT, span))
            }
            _ if self.is_pointer(value.ty) => {
                Some(value.converted(Conversion::Cast, TypeId::LONGINT))
            }
            _ => {
                self.expect_ordinal(value.ty, value.span)?;
                match function {
                    Function::Ord4 => Some(self.convert_ordinal(value, TypeId::LONGINT)),
                    _ => self.ord(value),
                }
            }
        }
    }

    /// `call(path, input, output, arguments, count)`.
    fn call_program(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<LibraryCall> {
        let arguments = self.arguments(name, arguments, 5..=5)?;
        let mut operands = self.operands(Parameter::String, arguments[0])?;
        for file in &arguments[1..3] {
            let file = self.target(file);
            operands.push(Operand::Target(self.expect_text(self.as_text(file))?));
        }
        let holds_strings = |checker: &Self, ty: TypeId| {
            let pointer = checker.tree.element(ty).filter(|&it| checker.is_pointer(it));
            let target = pointer.and_then(|pointer| checker.tree.element(pointer));
            checker.tree.element_count(ty).is_some()
                && target.is_some_and(|it| checker.is_varying(it))
        };
        let words = self.target(arguments[3]);
        let words = self.expect(words, "an array of pointers to strings", holds_strings)?;
        let most = self.tree.element_count(words.ty)?.min(i16::MAX as u64);
        let counts = self.ordinal_type(OrdinalClass::Integer, Bounds::new(0, most as i64));
        let count = self.expression_for(arguments[4], counts);
        let count = self.convert_ordinal(count, TypeId::SMALLINT);
        operands.extend([Operand::Source(words), Operand::Value(count)]);
        Some(library("cromemco.call", operands))
    }

    pub(super) fn supplied_variable(&mut self, variable: Supplied, span: Span) -> Expression {
        let tracked = self.options.full_checks;
        let (routine, ty) = match variable {
            Supplied::ArgumentCount if tracked => ("cromemco.trackedargc", TypeId::SMALLINT),
            Supplied::ArgumentCount => ("cromemco.argc", TypeId::SMALLINT),
            Supplied::Arguments if tracked => ("cromemco.trackedargv", self.arguments_type()),
            Supplied::Arguments => ("cromemco.argv", self.arguments_type()),
            Supplied::Errors => ("cromemcotexts.errors", TypeId::TEXT),
        };
        let pointer = self.tree.add_type(TypeKind::Pointer(Some(ty)), false);
        // The cast tells full checks that not every pointer comes from `new`.
        let address =
            library(routine, []).giving(if tracked { TypeId::POINTER } else { pointer }, span);
        Expression::new(
            ExpressionKind::Dereference(Box::new(cast_pointer(address, pointer))),
            ty,
            span,
        )
    }

    fn arguments_type(&mut self) -> TypeId {
        let string = self.declared_string(u8::MAX);
        let element = self.tree.add_type(TypeKind::Pointer(Some(string)), false);
        let index = self.ordinal_type(OrdinalClass::Integer, Bounds::new(1, ARGUMENTS));
        self.tree.add_type(TypeKind::Array { index, element }, false)
    }

    /// `insert(part, string, position)`, whose result must fit if ranges are checked.
    pub(super) fn checked_insert(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        let arguments = self.arguments(name, arguments, 3..=3)?;
        let mut operands = self.operands(Parameter::String, arguments[0])?;
        operands.extend(self.operands(Parameter::StringVariable, arguments[1])?);
        operands.extend(self.operands(Parameter::Value(TypeId::SMALLINT), arguments[2])?);
        operands.push(Operand::Value(boolean(self.checks.range, name.span)));
        Some(library("cromemco.insert", operands).statement())
    }

    /// The `dispose` of a heap that only `release` cuts back: it sets its pointer to nil.
    pub(super) fn forget(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        let StandardProcedure::New { pointer, .. } = self.allocation(name, arguments, true)? else {
            unreachable!("it is checked as `new` is")
        };
        let value = Expression::constant(Constant::Nil, pointer.ty, name.span);
        Some(StatementKind::Assign { target: pointer, value })
    }

    /// A variable that a routine takes as bytes.
    pub(super) fn note_bytes(&mut self, place: &Expression) {
        self.require_address(place, place.span);
        if self.tree[place.ty].packed {
            self.report.restrict(Restriction::PackedAddresses, place.span);
        }
    }

    /// Gives a special kind to an error of type in an argument of a standard routine.
    pub(super) fn blame_arguments(&mut self, arguments: &[syntax::Argument], mistake: Mistake) {
        arguments.iter().for_each(|argument| self.report.refine(argument.value.span, mistake));
    }
}
