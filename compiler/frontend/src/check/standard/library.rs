//! The standard routines that are just calls of the run-time library.

use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::nodes::{library, number};
use crate::dialect::{Extension, Restriction};
use crate::syntax;
use crate::tree::*;

/// What an argument must be, and what is passed for it.
#[derive(Clone, Copy)]
pub enum Parameter {
    Value(TypeId),
    /// A char, or an integer from 0 to 255.
    Byte,
    /// A number of bytes, which is passed as wide as an address.
    Size,
    /// A position in a `string` or a count of its characters. Any integer will do.
    Count,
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

pub const CHAR: Parameter = Parameter::Value(TypeId::CHAR);
pub const SMALLINT: Parameter = Parameter::Value(TypeId::SMALLINT);
pub const LONGINT: Parameter = Parameter::Value(TypeId::LONGINT);
pub const DOUBLE: Parameter = Parameter::Value(TypeId::DOUBLE);
pub const COUNT: Parameter = Parameter::Count;
pub const STRING: Parameter = Parameter::String;

impl Checker<'_> {
    pub fn library_call(
        &mut self,
        call: Invocation,
        routine: &'static str,
        parameters: &[Parameter],
    ) -> Option<LibraryCall> {
        let arguments = self.arguments(call, parameters.len()..=parameters.len())?;
        let pairs = parameters.iter().zip(arguments);
        // An error in one argument does not keep the others from being checked.
        let operands: Vec<_> =
            pairs.map(|(&parameter, argument)| self.operands(parameter, argument)).collect();
        Some(library(routine, operands.into_iter().collect::<Option<Vec<_>>>()?.concat()))
    }

    pub fn library_procedure(
        &mut self,
        call: Invocation,
        routine: &'static str,
        parameters: &[Parameter],
    ) -> Option<StatementKind> {
        Some(self.library_call(call, routine, parameters)?.statement())
    }

    pub fn library_function(
        &mut self,
        call: Invocation,
        routine: &'static str,
        parameters: &[Parameter],
        result: TypeId,
    ) -> Option<Expression> {
        Some(self.library_call(call, routine, parameters)?.giving(result, call.span))
    }

    pub fn operands(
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
                value(self.convert_bits(byte, TypeId::BYTE))
            }
            Parameter::Count => value(self.count(argument)),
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
                self.tree.note_zeroed(place.ty);
                self.note_bytes(&place);
                Some(vec![Operand::Target(place)])
            }
            Parameter::Pointer => {
                let place = self.target(argument);
                let place = self.expect(place, "a pointer variable", Self::is_pointer)?;
                Some(vec![Operand::Target(place)])
            }
            Parameter::File => Some(vec![Operand::Target(self.file_variable(argument)?)]),
            Parameter::Components => {
                let file = self.file_variable(argument)?;
                Some(self.file_and_size(file).into())
            }
        }
    }

    /// The `smallint` that is nearest to an integer, which no `string` can tell from it.
    pub fn count(&mut self, argument: &syntax::Expression) -> Expression {
        let count = self.compatible_ordinal(argument, TypeId::SMALLINT);
        let (span, Bounds { low, high }) = (count.span, self.ordinal_bounds(TypeId::SMALLINT));
        if let Some(constant) = count.ordinal() {
            return number(constant.clamp(low, high), TypeId::SMALLINT, span);
        } else if !self.outgrows_smallint(&count) {
            return self.convert_ordinal(count, TypeId::SMALLINT);
        }
        let (routine, ty) = match self.tree.is_signed(count.ty) {
            true => ("strings.nearestsigned", TypeId::LONGINT),
            false => ("strings.nearestunsigned", TypeId::LONGWORD),
        };
        let count = Operand::Value(self.convert_ordinal(count, ty));
        library(routine, [count]).giving(TypeId::SMALLINT, span)
    }

    /// Whether an integer may have a value that the library's own `integer` lacks.
    pub fn outgrows_smallint(&self, value: &Expression) -> bool {
        let bounds = value.ordinal().map_or(self.operand_bounds(value), |it| Bounds::new(it, it));
        let is_exact = self.checks.overflow && self.has(Extension::SizedTypes);
        !self.ordinal_bounds(TypeId::SMALLINT).covers(bounds)
            || is_exact && self.multiplies_bytes(value)
    }

    /// Whether an `integer` expression has a product of bytes in it, and so may outgrow its type.
    fn multiplies_bytes(&self, value: &Expression) -> bool {
        match &value.kind {
            ExpressionKind::Binary { operator: BinaryOperator::Multiply, .. }
            | ExpressionKind::Standard { function: StandardFunction::Sqr, .. }
                if self.tree.is_of_bytes(value) =>
            {
                true
            }
            ExpressionKind::Binary { left, right, .. } => {
                self.multiplies_bytes(left) || self.multiplies_bytes(right)
            }
            ExpressionKind::Unary { operand, .. }
            | ExpressionKind::Standard { function: StandardFunction::Abs, argument: operand } => {
                self.multiplies_bytes(operand)
            }
            _ => false,
        }
    }

    /// A file, and then the size of a component: 0 for text.
    pub fn file_and_size(&self, file: Expression) -> [Operand; 2] {
        let element = self.tree.element(file.ty).filter(|_| file.ty != TypeId::TEXT);
        let size = element.map_or(0, |element| self.tree[element].size.max(1));
        let size = number(size.into(), self.address_type(), file.span);
        [Operand::Target(file), Operand::Value(size)]
    }

    /// A variable that a routine takes as bytes.
    fn note_bytes(&mut self, place: &Expression) {
        self.require_address(place, place.span);
        self.note_whole_use(place);
        if self.tree[place.ty].packed {
            self.report.restrict(Restriction::PackedAddresses, place.span);
        }
    }
}
