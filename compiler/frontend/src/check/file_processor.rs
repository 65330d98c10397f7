//! The RC8000's character set, and the routines that reach its catalogue and its command line.

use super::Checker;
use super::library::{Parameter, library};
use super::scope::Symbol;
use crate::Mistake;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, Identifier};
use crate::tree::*;

pub const ALFA_LENGTH: usize = 12;
pub const HIGHEST_MEMBER: i64 = 143;

const ISO: Bounds = Bounds::new(0, 127);
const PRINTABLE: Bounds = Bounds::new(b' ' as i64, b'~' as i64);

/// The names of the first characters, in order.
const CONTROL_CHARACTERS: &str = "nul soh stx etx eot enq ack bel bs ht nl vt ff cr so si \
    dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fs gs rs us sp";

/// The words in the tail of a catalogue entry.
const TAIL_LENGTH: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Close,
    Date,
    Open,
    Replace,
    Time,
}

impl Checker<'_> {
    pub(super) fn iso_names(&mut self) -> Vec<(&'static str, Symbol)> {
        let (iso, alfa) =
            (self.ordinal_type(OrdinalClass::Char, ISO), self.string_type(ALFA_LENGTH));
        self.tree[iso].name = Some("iso".into());
        let integer = |value| Symbol::Constant(Constant::Ordinal(value), self.options.integer());
        let others = [("del", ISO.high), ("firstch", PRINTABLE.low), ("lastch", PRINTABLE.high)];
        let characters = CONTROL_CHARACTERS.split(' ').zip(0..).chain(others);
        characters
            .map(|(name, code)| (name, Symbol::Constant(Constant::Ordinal(code), TypeId::CHAR)))
            .chain([
                ("alfa", Symbol::Type(alfa)),
                ("alfalength", integer(ALFA_LENGTH as i64)),
                ("iso", Symbol::Type(iso)),
                ("setmax", integer(HIGHEST_MEMBER)),
            ])
            .collect()
    }

    /// What `char` means as the index type of an array or the base type of a set. A variable of
    /// that type holds any character, since `chr` is unchecked on the RC8000.
    pub(super) fn restricted_char(&mut self, ty: TypeId, is_index: bool) -> TypeId {
        if ty != TypeId::CHAR || !self.has(Extension::IsoCharacters) {
            return ty;
        }
        self.ordinal_type(OrdinalClass::Char, if is_index { PRINTABLE } else { ISO })
    }

    pub(super) fn command(
        &mut self,
        name: Identifier,
        command: Command,
        arguments: &[syntax::Argument],
    ) -> Option<StatementKind> {
        let count = if command == Command::Open { 2 } else { 1 };
        let arguments = self.arguments(name, arguments, count..=count)?;
        let call = match command {
            Command::Open => self.open_file(arguments[0], arguments[1])?,
            Command::Close => library("rc8000files.close", self.external_file(arguments[0])?),
            Command::Date => library("rc8000system.date", [self.alfa_variable(arguments[0])?]),
            Command::Time => library("rc8000system.time", [self.alfa_variable(arguments[0])?]),
            Command::Replace => {
                if self.owner().is_some() {
                    self.report.restrict(Restriction::InnerReplace, name.span);
                }
                library("rc8000system.replace", self.operands(Parameter::String, arguments[0])?)
            }
        };
        Some(call.statement())
    }

    /// `file = 'name'` in the program heading.
    pub(super) fn external_name(&mut self, file: Identifier, name: &syntax::Expression) {
        // What is wrong with any other parameter is reported with the rest of them.
        if let Some(Symbol::Variable(_)) = self.peek(file) {
            let kind = syntax::ExpressionKind::Name(file);
            let place = syntax::Expression { kind, span: file.span, height: 0 };
            if let Some(call) = self.open_file(&place, name) {
                self.on_entry(file.span, call.statement());
            }
        }
    }

    fn open_file(
        &mut self,
        file: &syntax::Expression,
        name: &syntax::Expression,
    ) -> Option<LibraryCall> {
        let (file, name) = (self.external_file(file), self.operands(Parameter::String, name));
        Some(library("rc8000files.open", [file?, name?].concat()))
    }

    fn external_file(&mut self, file: &syntax::Expression) -> Option<Vec<Operand>> {
        let operands = self.operands(Parameter::File, file)?;
        let is_external = match (&file.kind, &operands[0]) {
            (
                syntax::ExpressionKind::Name(name),
                &Operand::Target(Expression { kind: ExpressionKind::Variable(variable), .. }),
            ) => match self.tree[variable].storage {
                Storage::Static { .. } => self.program_parameters.contains(&name.name),
                ref other => *other != Storage::Local,
            },
            _ => false,
        };
        if !is_external {
            self.report.restrict(Restriction::InternalOpen, file.span);
        }
        Some(operands)
    }

    fn variable_operand(
        &mut self,
        argument: &syntax::Expression,
        wanted: &str,
        test: impl Fn(&Self, TypeId) -> bool,
    ) -> Option<Operand> {
        let place = self.target(argument);
        self.expect_as(Mistake::Argument, place, wanted, test).map(Operand::Target)
    }

    fn alfa_variable(&mut self, argument: &syntax::Expression) -> Option<Operand> {
        self.variable_operand(argument, "an `alfa` variable", |checker, ty| {
            checker.string_length(ty) == Some(ALFA_LENGTH as u64)
        })
    }

    /// `system(number, integer, alfa)`. The program's name is the first word of its command.
    pub(super) fn system(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<LibraryCall> {
        let (arguments, integer) =
            (self.arguments(name, arguments, 3..=3)?, self.options.integer());
        let position = Operand::Value(self.expression_for(arguments[0], integer));
        let number =
            self.variable_operand(arguments[1], "an `integer` variable", |_, ty| ty == integer);
        let word = self.alfa_variable(arguments[2]);
        let program = format!("{:ALFA_LENGTH$}", self.tree[self.blocks[0].routine].name);
        let program = Operand::Value(self.bytes_constant(program.as_bytes(), name.span));
        Some(library("rc8000system.system", [position, number?, word?, program]))
    }

    /// `monitor(function, name, tail)`.
    pub(super) fn monitor(
        &mut self,
        name: Identifier,
        arguments: &[syntax::Argument],
    ) -> Option<LibraryCall> {
        let (arguments, integer) =
            (self.arguments(name, arguments, 3..=3)?, self.options.integer());
        let function = Operand::Value(self.expression_for(arguments[0], integer));
        let file = self.string_expression(arguments[1]).map(Operand::Value);
        let tail = self.variable_operand(arguments[2], "an array of 10 integers", |checker, ty| {
            matches!(checker.tree[ty].kind, TypeKind::Array { index, element }
                if element == integer && checker.ordinal_bounds(index).count() == TAIL_LENGTH)
        });
        Some(library("rc8000catalogue.monitor", [function, file?, tail?]))
    }
}
