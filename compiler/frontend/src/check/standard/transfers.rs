//! `read` and `write`, each of which becomes one statement for each item.

use super::{Table, procedure};
use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::nodes::library;
use crate::check::scope::Symbol;
use crate::dialect::{Extension, Restriction};
use crate::tree::*;
use crate::{Mistake, syntax};

pub const NAMES: Table = &[
    ("read", procedure!(read, None)),
    ("readln", procedure!(read, Some(FileOperation::ReadLine))),
    ("write", procedure!(write, None)),
    ("writeln", procedure!(write, Some(FileOperation::WriteLine))),
];

impl Checker<'_> {
    /// The file of a `read` or `write`, and its items. `first` is the first argument, which may be
    /// either; it is given back if it is an item.
    fn transfer_file(
        &mut self,
        call: Invocation,
        first: Option<Expression>,
        default: VariableId,
        statements: &mut Vec<Statement>,
    ) -> (Expression, Option<Expression>) {
        match first {
            // Whether it was meant as a file is unknown, and with it the rules for the rest.
            Some(first) if first.is_error() => (first, None),
            Some(file) if self.is_file(file.ty) => {
                self.note_place_write(&file);
                let file = self.with_components(file);
                (self.evaluate_once(file, statements), None)
            }
            item => (self.console(default, call.name.span), item),
        }
    }

    /// Ends a `readln` or `writeln` with `line`, or checks that a `read` or `write` had items.
    fn finish_transfer(
        &mut self,
        call: Invocation,
        file: Expression,
        items: usize,
        line: Option<FileOperation>,
    ) -> Option<Statement> {
        let span = call.name.span;
        if line.is_none() && items == 0 && !file.is_error() {
            let message = format!("{} needs at least one item", self.quote(span));
            self.report.mistake(Mistake::ArgumentCount, span, message);
        }
        let (operation, file) = (line?, self.expect_text(file)?);
        Some(Statement { span, ..self.file_operation(operation, file) })
    }

    fn read(&mut self, call: Invocation, line: Option<FileOperation>) -> Option<StatementKind> {
        let arguments = self.arguments(call, 0..=usize::MAX)?;
        let mut statements = Vec::new();
        let first = arguments.first().map(|first| self.target(first));
        let (file, first) = self.transfer_file(call, first, VariableId::INPUT, &mut statements);
        let rest = arguments.iter().skip(1).map(|argument| self.target(argument));
        let targets: Vec<_> = first.into_iter().chain(rest).collect();
        let items = targets.len();
        for target in targets {
            self.read_item(&file, target, &mut statements);
        }
        statements.extend(self.finish_transfer(call, file, items, line));
        Some(self.with_result(StatementKind::Sequence(statements), call.span))
    }

    fn read_item(
        &mut self,
        file: &Expression,
        target: Expression,
        statements: &mut Vec<Statement>,
    ) -> Option<()> {
        let (file, span) = (Expression { span: target.span, ..file.clone() }, target.span);
        let is_text = file.ty == TypeId::TEXT;
        if let Some(kind) = is_text.then(|| self.read_extended_item(&file, &target)).flatten() {
            statements.push(self.statement_at(span, kind));
            return Some(());
        }
        let value = match file.ty {
            TypeId::TEXT => {
                file.clone().applied(StandardFunction::Read, self.text_item_type(&target)?, span)
            }
            _ => self.buffer(&file)?,
        };
        let assignment = self.assign(target, value);
        let position = statements.len() + usize::from(!self.options.dialect.fetches_late);
        statements.push(self.statement_at(span, assignment));
        if !is_text {
            statements.insert(position, self.file_operation(FileOperation::Get, file));
        }
        Some(())
    }

    /// The type in which a value for `target` is read from text.
    fn text_item_type(&mut self, target: &Expression) -> Option<TypeId> {
        match self.tree.class(target.ty) {
            Some(OrdinalClass::Char) => Some(TypeId::CHAR),
            Some(OrdinalClass::Integer) => {
                let signed = self.ordinal_bounds(target.ty).union(Bounds::new(-1, -1));
                Some(self.integer_type_for(signed).unwrap_or(TypeId::LONGWORD))
            }
            _ if self.is_real(target.ty) => Some(target.ty),
            _ => {
                self.report_unexpected(
                    Mistake::ReadItem,
                    target.span,
                    "a char, integer or real variable",
                    target.ty,
                );
                None
            }
        }
    }

    fn buffer(&self, file: &Expression) -> Option<Expression> {
        let element = self.tree.element(file.ty)?;
        Some(Expression::new(ExpressionKind::Buffer(Box::new(file.clone())), element, file.span))
    }

    fn write(&mut self, call: Invocation, line: Option<FileOperation>) -> Option<StatementKind> {
        let mut statements = Vec::new();
        let first = call.arguments.first().map(|first| self.expression(&first.value));
        let (file, mut first) =
            self.transfer_file(call, first, VariableId::OUTPUT, &mut statements);
        let items = match call.arguments {
            [written, items @ ..] if first.is_none() => {
                let is_alone = written.format.is_empty() && self.is_variable(&written.value);
                if !is_alone && !file.is_error() {
                    self.report.error(written.value.span, "expected a file variable alone");
                }
                items
            }
            items => items,
        };
        for item in items {
            let value = first.take().unwrap_or_else(|| self.expression(&item.value));
            let file = Expression { span: value.span, ..file.clone() };
            if file.ty == TypeId::TEXT {
                statements.extend(self.write_text(file, value, &item.format));
            } else if let Some(target) = self.buffer(&file) {
                if let Some(width) = item.format.first() {
                    let message = "only a file of type `text` takes a field width";
                    self.report.mistake(Mistake::Format, width.span, message);
                }
                let assignment = self.assign(target, value);
                statements.push(self.statement_at(file.span, assignment));
                statements.push(self.file_operation(FileOperation::Put, file));
            }
        }
        statements.extend(self.finish_transfer(call, file, items.len(), line));
        Some(self.with_result(StatementKind::Sequence(statements), call.span))
    }

    fn write_text(
        &mut self,
        file: Expression,
        value: Expression,
        format: &[syntax::Expression],
    ) -> Option<Statement> {
        let integer = self.options.integer();
        let width = format.first().map(|width| self.compatible_ordinal(width, integer));
        let decimals = format.get(1).map(|part| Box::new(self.expression_for(part, integer)));
        if let Some(width) = width.as_ref().filter(|width| width.ordinal().is_none()) {
            self.report.restrict(Restriction::VariableWidths, width.span);
        }
        let is_writable = |checker: &Self, ty| match checker.tree.class(ty) {
            _ if checker.is_extended_item(ty) => true,
            Some(class) => !matches!(class, OrdinalClass::Enumeration(_)),
            None => checker.is_real(ty) || checker.string_length(ty).is_some(),
        };
        let wanted = "a number, char, Boolean or string";
        let value = self.expect_as(Mistake::WriteItem, value, wanted, is_writable)?;
        if let Some(decimals) = decimals.as_ref().filter(|_| !self.is_real(value.ty)) {
            let message = "only a real takes a number of decimals";
            self.report.mistake(Mistake::Format, decimals.span, message);
        }
        self.warn_if_wrapped(&value);
        let span = value.span;
        let is_floating = self.is_real(value.ty) && decimals.is_none();
        let is_long = self.string_length(value.ty).is_some_and(|length| length > i16::MAX as u64);
        let width = width.map(|it| Box::new(self.field_width(&file, it, !is_floating && !is_long)));
        if let Some(kind) = self.write_boolean_variable(&file, &value, width.as_deref()) {
            return Some(self.statement_at(span, kind));
        }
        let value = self.as_byte(value);
        let kind = match self.is_extended_item(value.ty) {
            true => self.write_extended_item(file, value, width.map(|width| *width)),
            false => {
                StatementKind::Standard(StandardProcedure::Write { file, value, width, decimals })
            }
        };
        Some(self.statement_at(span, kind))
    }

    /// A width that the library takes. Where more width only means more blanks before the item, it
    /// is `padded`, and they are written first.
    fn field_width(&mut self, file: &Expression, width: Expression, padded: bool) -> Expression {
        let (integer, span) = (self.options.integer(), width.span);
        if !padded || !self.outgrows_smallint(&width) || self.has(Extension::LongNumbers) {
            return self.assignable(width, integer);
        }
        let width = self.convert_ordinal(width, TypeId::LONGINT);
        let operands = [Operand::Source(file.clone()), Operand::Value(width)];
        let rest = library("texts.narrowed", operands).giving(TypeId::SMALLINT, span);
        self.convert_ordinal(rest, integer)
    }
}
