//! The types and routines that the default dialect adds, other than those for strings.

use crosspas_ir::Fault;

use super::library::{COUNT, Parameter, STRING};
use super::{Extended, function, procedure, routine};
use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::nodes::{binary, number};
use crate::check::scope::Symbol;
use crate::dialect::Extension;
use crate::syntax;
use crate::tree::*;

pub const NAMES: Extended = &[
    (
        Extension::SizedTypes,
        &[
            ("byte", Symbol::Type(TypeId::BYTE)),
            ("double", Symbol::Type(TypeId::DOUBLE)),
            ("longint", Symbol::Type(TypeId::LONGINT)),
            ("longword", Symbol::Type(TypeId::LONGWORD)),
            ("shortint", Symbol::Type(TypeId::SHORTINT)),
            ("single", Symbol::Type(TypeId::SINGLE)),
            ("smallint", Symbol::Type(TypeId::SMALLINT)),
            ("word", Symbol::Type(TypeId::WORD)),
        ],
    ),
    (Extension::AddressOperator, &[("pointer", Symbol::Type(TypeId::POINTER))]),
    (
        Extension::LoopExits,
        &[
            ("break", procedure!(loop_exit, StatementKind::Break(0))),
            ("continue", procedure!(loop_exit, StatementKind::Continue)),
            ("exit", procedure!(without_arguments, StatementKind::Exit)),
        ],
    ),
    (
        Extension::SystemRoutines,
        &[
            ("dec", procedure!(increment, BinaryOperator::Subtract)),
            (
                "fillchar",
                routine!("machine.fill"(Parameter::Target, Parameter::Size, Parameter::Byte)),
            ),
            ("hi", function!(hi)),
            ("inc", procedure!(increment, BinaryOperator::Add)),
            ("lo", function!(lo)),
            (
                "move",
                routine!("machine.move"(Parameter::Source, Parameter::Target, Parameter::Size)),
            ),
            ("sizeof", function!(size_of)),
        ],
    ),
    (Extension::Halt, &[("halt", procedure!(halt))]),
    (
        Extension::NamedFiles,
        &[
            ("assign", routine!("naming.assign"(Parameter::File, STRING))),
            ("close", routine!("naming.close"(Parameter::File))),
            ("ioresult", routine!("naming.ioresult"() -> BYTE)),
            ("paramcount", routine!("platform.argumentcount"() -> BYTE)),
            ("paramstr", function!(paramstr)),
        ],
    ),
];

impl Checker<'_> {
    pub fn without_arguments(
        &mut self,
        call: Invocation,
        kind: StatementKind,
    ) -> Option<StatementKind> {
        self.exactly(call).map(|[]| kind)
    }

    fn loop_exit(&mut self, call: Invocation, kind: StatementKind) -> Option<StatementKind> {
        if self.loop_depth == 0 {
            let span = call.name.span;
            self.report.error(span, format!("{} is not inside a loop", self.quote(span)));
        }
        self.without_arguments(call, kind)
    }

    fn halt(&mut self, call: Invocation) -> Option<StatementKind> {
        let status = match self.arguments(call, 0..=1)?.first() {
            Some(status) => self.expression_for(status, self.options.integer()),
            None => self.integer_constant(0, call.span)?,
        };
        Some(StatementKind::Standard(StandardProcedure::Halt(status)))
    }

    /// `fail(name)`, by which the run-time library stops the program.
    pub fn fault(&mut self, call: Invocation) -> Option<StatementKind> {
        let [name] = self.exactly(call)?;
        let fault = Fault::from_name(&self.sources.text(name.span).to_ascii_lowercase());
        if fault.is_none() {
            self.report.error(name.span, "expected the name of a run-time error");
        }
        Some(StatementKind::Standard(StandardProcedure::Fail(fault?)))
    }

    fn paramstr(&mut self, call: Invocation) -> Option<Expression> {
        let string = self.varying_type(u8::MAX);
        self.library_function(call, "naming.argument", &[COUNT], string)
    }

    fn lo(&mut self, call: Invocation) -> Option<Expression> {
        let value = self.only_integer(call)?;
        Some(self.truncate(value, TypeId::BYTE))
    }

    fn hi(&mut self, call: Invocation) -> Option<Expression> {
        let value = self.only_integer(call)?;
        let operands = (self.truncate(value, TypeId::WORD), self.integer_constant(8, call.span)?);
        let shifted = self.integer_operation(BinaryOperator::ShiftRight, operands, call.span)?;
        Some(self.truncate(shifted, TypeId::BYTE))
    }

    pub fn size_of(&mut self, call: Invocation) -> Option<Expression> {
        let [operand] = self.exactly(call)?;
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
            _ => Some(self.count_constant(self.tree[ty].size.into(), call.span)),
        }
    }

    /// `inc` and `dec`.
    fn increment(&mut self, call: Invocation, operator: BinaryOperator) -> Option<StatementKind> {
        let (arguments, span) = (self.arguments(call, 1..=2)?, call.span);
        let place = self.variable(arguments[0]);
        let reads = self.usage.reads();
        self.note_threat(&place);
        self.note_read(&place);
        self.note_assignment(&place, reads);
        let count = match arguments.get(1) {
            Some(count) => self.integer_expression(count)?,
            None => self.integer_constant(1, span)?,
        };
        let steps = |checker: &Self, ty| checker.is_ordinal(ty) || checker.is_pointer(ty);
        let place = self.expect(place, "an ordinal or a pointer", steps)?;
        let mut statements = Vec::new();
        let target = self.evaluate_once(place, &mut statements);
        let old = Expression { span, ..target.clone() };
        let value = if self.is_pointer(target.ty) {
            self.offset(operator, old, count)?
        } else {
            let value = self.step(operator, old, count)?;
            self.convert_bits(value, target.ty)
        };
        statements.push(self.statement_at(span, StatementKind::Assign { target, value }));
        Some(StatementKind::Sequence(statements))
    }

    /// Moves a pointer by a number of the variables that it points to, or of bytes if it is untyped.
    fn offset(
        &mut self,
        operator: BinaryOperator,
        pointer: Expression,
        count: Expression,
    ) -> Option<Expression> {
        let (ty, span) = (pointer.ty, pointer.span);
        let size = i64::from(self.tree.element(ty).map_or(1, |target| self.tree[target].size));
        let stride = if operator == BinaryOperator::Add { size } else { -size };
        let bytes = if stride == 1 {
            count
        } else {
            // The product must wrap like the address, or else be wide enough not to overflow.
            let wraps = self.tree.target.pointer_bytes == 2 && !self.checks.overflow;
            let product_type = if wraps { TypeId::SMALLINT } else { TypeId::LONGINT };
            let constant = |value| number(value, TypeId::LONGINT, span);
            match count.ordinal() {
                Some(count) => self.truncate(constant(count * stride), product_type),
                None => {
                    let operands = (
                        self.truncate(count, product_type),
                        self.truncate(constant(stride), product_type),
                    );
                    binary(BinaryOperator::Multiply, operands, span)
                }
            }
        };
        Some(Expression::new(
            ExpressionKind::Offset { pointer: Box::new(pointer), bytes: Box::new(bytes) },
            ty,
            span,
        ))
    }
}
