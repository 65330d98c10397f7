//! The standard procedures, other than those for files.

use super::Checker;
use super::operators::binary;
use super::predeclared::Procedure;
use crate::dialect::Restriction;
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};
use crosspas_ir::Fault;

impl Checker<'_> {
    pub(super) fn standard_procedure(
        &mut self,
        name: Identifier,
        procedure: Procedure,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Option<StatementKind> {
        let standard = match procedure {
            Procedure::Read | Procedure::ReadLine => {
                return self.read(name, arguments, procedure == Procedure::ReadLine);
            }
            Procedure::Write | Procedure::WriteLine => {
                return self.write(name, arguments, procedure == Procedure::WriteLine);
            }
            Procedure::Inc => return self.increment(name, arguments, BinaryOperator::Add, span),
            Procedure::Dec => {
                return self.increment(name, arguments, BinaryOperator::Subtract, span);
            }
            Procedure::Break => return self.loop_exit(name, arguments, StatementKind::Break(0)),
            Procedure::Continue => return self.loop_exit(name, arguments, StatementKind::Continue),
            Procedure::Exit => {
                return self.arguments(name, arguments, 0..=0).map(|_| StatementKind::Exit);
            }
            Procedure::File(operation) => return self.file_procedure(name, operation, arguments),
            Procedure::Position => return self.position(name, arguments),
            Procedure::Command(command) => return self.command(name, command, arguments),
            Procedure::CheckedInsert => return self.checked_insert(name, arguments),
            Procedure::Close => return self.close_file(name, arguments),
            Procedure::Forget => return self.forget(name, arguments),
            Procedure::Leave => return self.leave_routine(name, arguments),
            Procedure::Seek => return self.seek(name, arguments),
            Procedure::Poke => return self.poke(name, arguments),
            Procedure::Str => return self.str(name, arguments),
            Procedure::Val => return self.val(name, arguments, span),
            Procedure::Breakpoint => {
                self.arguments(name, arguments, 0..=0).map(|_| StandardProcedure::Breakpoint)?
            }
            Procedure::Subr => {
                StandardProcedure::Library(self.machine_call(name, arguments, false)?)
            }
            Procedure::Library(intrinsic) => {
                StandardProcedure::Library(self.intrinsic_call(name, intrinsic, arguments)?)
            }
            Procedure::New | Procedure::Dispose => {
                self.allocation(name, arguments, procedure == Procedure::New)?
            }
            Procedure::Pack | Procedure::Unpack => {
                self.transfer(name, arguments, procedure == Procedure::Pack)?
            }
            Procedure::Halt => {
                StandardProcedure::Halt(match self.arguments(name, arguments, 0..=1)?.first() {
                    Some(status) => self.expression_for(status, self.options.integer()),
                    None => self.integer_constant(0, span)?,
                })
            }
            Procedure::Fail => StandardProcedure::Fail(self.fault(name, arguments)?),
        };
        Some(StatementKind::Standard(standard))
    }

    fn loop_exit(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        kind: StatementKind,
    ) -> Option<StatementKind> {
        if self.loop_depth == 0 {
            self.report.error(name.span, format!("{} is not inside a loop", self.quote(name.span)));
        }
        self.arguments(name, arguments, 0..=0).map(|_| kind)
    }

    fn fault(&mut self, name: Identifier, arguments: &[syntax::Argument]) -> Option<Fault> {
        let argument = self.arguments(name, arguments, 1..=1)?[0];
        let fault = Fault::from_name(&self.sources.text(argument.span).to_ascii_lowercase());
        if fault.is_none() {
            self.report.error(argument.span, "expected the name of a run-time error");
        }
        fault
    }

    /// `inc` and `dec`.
    fn increment(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        operator: BinaryOperator,
        span: Span,
    ) -> Option<StatementKind> {
        let arguments = self.arguments(name, arguments, 1..=2)?;
        let place = self.variable(arguments[0]);
        let reads = self.usage.reads();
        self.note_threat(&place);
        self.note_read(&place);
        self.note_assignment(&place, reads);
        let count = match arguments.get(1) {
            Some(count) => self.integer_expression(count)?,
            None => self.integer_constant(1, span)?,
        };
        let steps = |checker: &Self, ty| checker.tree.class(ty).is_some() || checker.is_pointer(ty);
        let place = self.expect(place, "an ordinal or a pointer", steps)?;
        let mut statements = Vec::new();
        let target = self.evaluate_once(place, &mut statements);
        let old = Expression { span, ..target.clone() };
        let value = if self.is_pointer(target.ty) {
            self.offset(operator, old, count)?
        } else {
            let value = self.step(operator, old, count)?;
            self.convert_ordinal(value, target.ty)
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
            let constant =
                |value| Expression::constant(Constant::Ordinal(value), TypeId::LONGINT, span);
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

    /// `new` and `dispose`.
    pub(super) fn allocation(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        is_new: bool,
    ) -> Option<StandardProcedure> {
        let arguments = self.arguments(name, arguments, 1..=usize::MAX)?;
        let pointer =
            if is_new { self.target(arguments[0]) } else { self.expression(arguments[0]) };
        let TypeKind::Pointer(Some(target)) = self.tree[pointer.ty].kind else {
            self.report_unexpected(pointer.span, "a typed pointer", pointer.ty);
            self.report.refine(pointer.span, Mistake::NotPointer);
            return None;
        };
        let tags = self.tag_values(target, &arguments[1..])?;
        Some(if is_new {
            StandardProcedure::New { pointer, tags }
        } else {
            StandardProcedure::Dispose { pointer, tags }
        })
    }

    /// The constants that select a variant of each variant part on the way into a record.
    fn tag_values(
        &mut self,
        record: TypeId,
        constants: &[&syntax::Expression],
    ) -> Option<Vec<i64>> {
        let outermost = self.environment.variant_parts.get(&record).cloned();
        let mut part = outermost.as_deref();
        let mut values = Vec::new();
        for constant in constants.iter().filter(|_| record != TypeId::ERROR) {
            if !constant.is_simple_constant() {
                self.report.require(crate::dialect::Extension::ConstantExpressions, constant.span);
            }
            let Some(current) = part else {
                self.report.mistake(
                    Mistake::NoVariantPart,
                    constant.span,
                    "there is no variant part for this value to select in",
                );
                return None;
            };
            let value = self.ordinal_constant(constant, current.tag_type)?;
            part = self.selected(current, value, constant.span)?.1.as_ref();
            values.push(value);
        }
        Some(values)
    }

    /// `pack(unpacked, start, packed)` and `unpack(packed, unpacked, start)`.
    fn transfer(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        pack: bool,
    ) -> Option<StandardProcedure> {
        self.report.restrict(Restriction::Packing, name.span);
        let arguments = self.arguments(name, arguments, 3..=3)?;
        let [unpacked, start, packed] =
            if pack { [0, 1, 2] } else { [1, 2, 0] }.map(|position| arguments[position]);
        let (unpacked, packed) =
            (self.transfer_array(unpacked, false), self.transfer_array(packed, true));
        let (unpacked, packed) = unpacked.zip(packed)?;
        let (source, destination) = if pack { (&unpacked, &packed) } else { (&packed, &unpacked) };
        self.note_read(source);
        self.note_place_write(destination);
        let (index, element) = self.array_parts(unpacked.ty)?;
        let start = Box::new(self.compatible_ordinal(start, index));
        if !self.is_char(element) {
            self.report.restrict(Restriction::PackingAnyElements, name.span);
        }
        if self.tree.element(packed.ty) != Some(self.component_type(element, true)) {
            self.report.mistake(
                Mistake::Packing,
                packed.span,
                "the elements of the two arrays must have the same type",
            );
        } else if self.tree[element].contains_file {
            self.report.mistake(
                Mistake::FileAssignment,
                packed.span,
                "a file, or anything that contains one, cannot be assigned",
            );
        }
        Some(StandardProcedure::Transfer { unpacked, start, packed: Box::new(packed), pack })
    }

    fn transfer_array(
        &mut self,
        expression: &syntax::Expression,
        packed: bool,
    ) -> Option<Expression> {
        let array = self.variable(expression);
        let wanted = if packed { "a packed array" } else { "an array that is not packed" };
        self.expect_as(Mistake::Packing, array, wanted, |checker, ty| {
            checker.array_parts(ty).is_some() && checker.tree[ty].packed == packed
        })
    }
}
