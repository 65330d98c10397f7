//! The standard routines for files. A `read` or `write` becomes one statement for each item.

use super::Checker;
use super::library::{Parameter, library};
use super::modules::GLOBALS;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

impl Checker<'_> {
    /// The file that is a routine's only argument, or `default` if it has none.
    pub(super) fn only_file(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        default: Option<VariableId>,
        needs_text: bool,
    ) -> Option<Expression> {
        let least = usize::from(default.is_none());
        let Some(file) = self.arguments(name, arguments, least..=1)?.pop() else {
            return Some(self.console(default?, name.span));
        };
        let file = self.target(file);
        let file = self.as_text(file);
        if needs_text {
            self.expect_text(file)
        } else {
            self.expect_as(Mistake::NotFile, file, "a file", Self::is_file)
        }
    }

    /// A procedure whose argument is a file, which in some dialects a name may follow.
    pub(super) fn file_procedure(
        &mut self,
        name: Identifier,
        operation: FileOperation,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        use FileOperation::*;
        if matches!(operation, Reset | Rewrite) && self.has(Extension::BlockFiles) {
            return self.open_by_name(name, operation, arguments);
        }
        let default = match operation {
            Page => Some(VariableId::OUTPUT),
            Put if self.has(Extension::DefaultFiles) => Some(VariableId::OUTPUT),
            Get if self.has(Extension::DefaultFiles) => Some(VariableId::INPUT),
            _ => None,
        };
        let is_named = arguments.len() > 1
            && matches!(operation, Reset | Rewrite)
            && self.has(Extension::ResourceNames);
        if !is_named {
            let file = self.only_file(name, arguments, default, operation == Page)?;
            let file = self.with_components(file);
            return Some(self.file_operation(operation, file).kind);
        }
        let resource = self.arguments(name, arguments, 2..=2)?[1];
        let file = self.only_file(name, &arguments[..1], None, false)?;
        let mut statements = Vec::new();
        let file = self.evaluate_once(file, &mut statements);
        let values = [
            self.string_expression(resource)?,
            super::operators::boolean(operation == Rewrite, name.span),
        ];
        let connect = library(
            "motorola.connect",
            [Operand::Target(file.clone())].into_iter().chain(values.map(Operand::Value)),
        );
        statements.extend([
            self.statement_at(name.span, connect.statement()),
            self.file_operation(operation, file),
        ]);
        Some(StatementKind::Sequence(statements))
    }

    /// `position(file, component)`, which makes every file of that type a random one.
    pub(super) fn position(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        let arguments = self.arguments(name, arguments, 2..=2)?;
        let mut operands = self.operands(Parameter::Components, arguments[0])?;
        match &operands[0] {
            Operand::Target(file) if file.ty != TypeId::TEXT => {
                self.tree[file.ty].role = Role::RandomFile
            }
            _ => _ = self.report.error(arguments[0].span, "a file of char cannot be positioned"),
        }
        operands.extend(self.operands(Parameter::Value(TypeId::SMALLINT), arguments[1])?);
        Some(library("lucidata.position", operands).statement())
    }

    pub(super) fn expect_text(&mut self, file: Expression) -> Option<Expression> {
        self.expect_as(Mistake::NotText, file, "a file of type `text`", |_, ty| ty == TypeId::TEXT)
    }

    /// `input` or `output` as a default, which no local declaration of that name can hide.
    fn console(&mut self, file: VariableId, span: Span) -> Expression {
        if !self.has_implicit_files() {
            let name = self.environment.names.intern(&self.tree[file].name);
            let global = self.scopes.at_depth(GLOBALS).get(&name).map(|binding| &binding.symbol);
            let is_named =
                matches!(global, Some(&super::scope::Symbol::Variable(found)) if found == file);
            if !is_named && self.undeclared.insert(name) {
                let mistake = if file == VariableId::INPUT {
                    Mistake::UndeclaredInput
                } else {
                    Mistake::UndeclaredOutput
                };
                let (routine, file) = (self.quote(span), &self.tree[file].name);
                self.report.mistake(
                    mistake,
                    span,
                    format!(
                        "{routine} uses `{file}` here, so the program heading must name `{file}`"
                    ),
                );
            }
        }
        Expression::new(ExpressionKind::Variable(file), TypeId::TEXT, span)
    }

    /// The file of a `read` or `write`, and its items. `first` is the first argument, which may be
    /// either; it is given back if it is an item.
    fn transfer_file(
        &mut self,
        name: Identifier,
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
            item => (self.console(default, name.span), item),
        }
    }

    /// Ends a `readln` or `writeln` with `line`, or checks that a `read` or `write` had items.
    fn finish_transfer(
        &mut self,
        name: Identifier,
        file: Expression,
        items: usize,
        line: Option<FileOperation>,
    ) -> Option<Statement> {
        if line.is_none() && items == 0 && !file.is_error() {
            self.report.mistake(
                Mistake::ArgumentCount,
                name.span,
                format!("{} needs at least one item", self.quote(name.span)),
            );
        }
        let (operation, file) = (line?, self.expect_text(file)?);
        Some(self.statement_at(
            name.span,
            StatementKind::Standard(StandardProcedure::File { operation, file }),
        ))
    }

    pub(super) fn read(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        line: bool,
    ) -> Option<StatementKind> {
        let arguments = self.arguments(name, arguments, 0..=usize::MAX)?;
        let mut statements = Vec::new();
        let first = arguments.first().map(|first| self.target(first));
        let (file, first) = self.transfer_file(name, first, VariableId::INPUT, &mut statements);
        let rest = arguments.iter().skip(1).map(|argument| self.target(argument));
        let targets: Vec<_> = first.into_iter().chain(rest).collect();
        let items = targets.len();
        for target in targets {
            self.read_item(&file, target, &mut statements);
        }
        statements.extend(self.finish_transfer(
            name,
            file,
            items,
            line.then_some(FileOperation::ReadLine),
        ));
        Some(StatementKind::Sequence(statements))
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
                self.report_unexpected(target.span, "a char, integer or real variable", target.ty);
                self.report.refine(target.span, Mistake::ReadItem);
                None
            }
        }
    }

    fn buffer(&self, file: &Expression) -> Option<Expression> {
        let element = self.tree.element(file.ty)?;
        Some(Expression::new(ExpressionKind::Buffer(Box::new(file.clone())), element, file.span))
    }

    pub(super) fn file_operation(&self, operation: FileOperation, file: Expression) -> Statement {
        self.statement_at(
            file.span,
            StatementKind::Standard(StandardProcedure::File { operation, file }),
        )
    }

    pub(super) fn write(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
        line: bool,
    ) -> Option<StatementKind> {
        let mut statements = Vec::new();
        let first = arguments.first().map(|first| self.expression(&first.value));
        let (file, mut first) =
            self.transfer_file(name, first, VariableId::OUTPUT, &mut statements);
        let items = match arguments {
            [written, items @ ..] if first.is_none() => {
                if !file.is_error()
                    && (!written.format.is_empty() || !self.is_variable(&written.value))
                {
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
                    self.report.mistake(
                        Mistake::Format,
                        width.span,
                        "only a file of type `text` takes a field width",
                    );
                }
                let assignment = self.assign(target, value);
                statements.push(self.statement_at(file.span, assignment));
                statements.push(self.file_operation(FileOperation::Put, file));
            }
        }
        statements.extend(self.finish_transfer(
            name,
            file,
            items.len(),
            line.then_some(FileOperation::WriteLine),
        ));
        Some(StatementKind::Sequence(statements))
    }

    fn write_text(
        &mut self,
        file: Expression,
        value: Expression,
        format: &[syntax::Expression],
    ) -> Option<Statement> {
        let integer = self.options.integer();
        let [width, decimals] = [0, 1]
            .map(|part| format.get(part).map(|part| Box::new(self.expression_for(part, integer))));
        if let Some(width) = width.as_ref().filter(|width| width.ordinal().is_none()) {
            self.report.restrict(Restriction::VariableWidths, width.span);
        }
        let is_writable = |checker: &Self, ty| match checker.tree.class(ty) {
            _ if checker.is_extended_item(ty) => true,
            Some(class) => !matches!(class, OrdinalClass::Enumeration(_)),
            None => checker.is_real(ty) || checker.string_length(ty).is_some(),
        };
        let value = self.expect_as(
            Mistake::WriteItem,
            value,
            "a number, char, Boolean or string",
            is_writable,
        )?;
        if let Some(decimals) = decimals.as_ref().filter(|_| !self.is_real(value.ty)) {
            self.report.mistake(
                Mistake::Format,
                decimals.span,
                "only a real takes a number of decimals",
            );
        }
        let span = value.span;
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
}
