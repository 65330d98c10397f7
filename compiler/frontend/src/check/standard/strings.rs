//! The routines for `string` types.

use super::library::{CHAR, COUNT, Parameter, STRING};
use super::{Extended, function, procedure, routine};
use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::nodes::{library, number};
use crate::check::scope::Symbol;
use crate::dialect::Extension;
use crate::tree::*;

pub const NAMES: Extended = &[
    (
        Extension::StringRoutines,
        &[
            ("concat", function!(concat)),
            ("copy", function!(copy)),
            ("delete", routine!("strings.delete"(Parameter::StringVariable, COUNT, COUNT))),
            ("insert", routine!("strings.insert"(STRING, Parameter::StringVariable, COUNT))),
            ("length", function!(length)),
        ],
    ),
    (Extension::PatternFirst, &[("pos", routine!("strings.position"(STRING, STRING) -> BYTE))]),
    (
        Extension::StringConversions,
        &[
            ("str", procedure!(str)),
            ("upcase", routine!("strings.upcase"(CHAR) -> CHAR)),
            ("val", procedure!(val)),
        ],
    ),
];

/// Whether working out an expression may call a routine.
fn makes_call(expression: &Expression) -> bool {
    use ExpressionKind::*;
    match &expression.kind {
        Constant(_) | Variable(_) | Entry(_) => false,
        Call(_) | Library(_) | Set(_) => true,
        Field { record: operand, .. }
        | Dereference(operand)
        | Memory(operand)
        | Buffer(operand)
        | Address(operand)
        | Standard { argument: operand, .. }
        | Unary { operand, .. }
        | Convert { operand, .. } => makes_call(operand),
        Index { array: left, index: right }
        | Offset { pointer: left, bytes: right }
        | Binary { left, right, .. }
        | Compare { left, right, .. }
        | In { element: left, set: right } => makes_call(left) || makes_call(right),
    }
}

impl Checker<'_> {
    fn concat(&mut self, call: Invocation) -> Option<Expression> {
        let arguments = self.arguments(call, 1..=usize::from(u8::MAX))?;
        let parts: Vec<_> = arguments.into_iter().map(|part| self.text_expression(part)).collect();
        parts.into_iter().reduce(|left, right| Some(self.join((left?, right?), call.span)))?
    }

    /// `copy(string, start, count)`, whose result has the capacity of the string.
    fn copy(&mut self, call: Invocation) -> Option<Expression> {
        let copy = self.library_call(call, "strings.copy", &[STRING, COUNT, COUNT])?;
        let Operand::Value(Expression { ty, .. }) = copy.operands[0] else {
            unreachable!("a string is passed as a value")
        };
        Some(copy.giving(ty, call.span))
    }

    fn length(&mut self, call: Invocation) -> Option<Expression> {
        let [string] = self.exactly(call)?;
        let text = self.text_expression(string)?;
        let span = text.span;
        if self.is_varying(text.ty) {
            return Some(self.varying_length(text));
        }
        let length = self.count_constant(self.string_length(text.ty).unwrap_or(1), call.span);
        if !makes_call(&text) {
            return Some(length);
        }
        if self.is_char(text.ty) {
            let one = [Operand::Value(self.as_byte(text))];
            let one = library("strings.fromchar", one).giving(self.varying_type(1), span);
            return Some(self.varying_length(one));
        }
        // The length is known, but the call must still be made: add that of none of its characters.
        let none = [text, number(0, TypeId::BYTE, span)].map(Operand::Value);
        let none = library("strings.fromchars", none).giving(self.varying_type(1), span);
        let operands = (length, self.varying_length(none));
        self.integer_operation(BinaryOperator::Add, operands, call.span)
    }

    fn varying_length(&mut self, text: Expression) -> Expression {
        let span = text.span;
        // As a plain array it has an element 0 in every dialect.
        let ty = self.twin(text.ty);
        let first = ExpressionKind::Index {
            array: Box::new(Expression { ty, ..text }),
            index: Box::new(number(0, TypeId::BYTE, span)),
        };
        self.convert_ordinal(Expression::new(first, TypeId::CHAR, span), TypeId::BYTE)
    }

    /// `str(number:width:decimals, string)`.
    fn str(&mut self, call: Invocation) -> Option<StatementKind> {
        let [item, _] = call.arguments else { return self.exactly::<2>(call).and(None) };
        let value = self.expression(&item.value);
        let value = self.expect(value, "a number", Self::is_number)?;
        let mut format: Vec<_> = item.format.iter().map(|part| self.count(part)).collect();
        let (routine, ty, width) = match (value.ty, format.len()) {
            (TypeId::SINGLE, 2) => ("conversions.fixedsingle", value.ty, 0),
            (TypeId::DOUBLE, 2) => ("conversions.fixeddouble", value.ty, 0),
            (_, 2) => {
                self.report.error(format[1].span, "only a real takes a number of decimals");
                return None;
            }
            (TypeId::SINGLE, _) => ("conversions.fromsingle", value.ty, SINGLE_WIDTH),
            (TypeId::DOUBLE, _) => ("conversions.fromdouble", value.ty, DOUBLE_WIDTH),
            _ if !self.outgrows_smallint(&value) => {
                ("conversions.fromsmallint", TypeId::SMALLINT, 1)
            }
            _ if self.tree.is_signed(value.ty) => ("conversions.fromlongint", TypeId::LONGINT, 1),
            _ => ("conversions.fromlongword", TypeId::LONGWORD, 1),
        };
        if format.is_empty() {
            format.push(number(width, TypeId::SMALLINT, value.span));
        }
        let [string] = self.exactly(Invocation { arguments: &call.arguments[1..], ..call })?;
        let target = self.operands(Parameter::StringVariable, string)?;
        let values = [self.assignable(value, ty)].into_iter().chain(format).map(Operand::Value);
        Some(library(routine, target.into_iter().chain(values)).statement())
    }

    /// `val(string, number, code)`, which sets the number only if the code is 0.
    fn val(&mut self, call: Invocation) -> Option<StatementKind> {
        let ([string, target, code], span) = (self.exactly(call)?, call.span);
        let (string, target, code) =
            (self.string_expression(string), self.target(target), self.target(code));
        let target = self.expect(target, "an integer or real variable", Self::is_number)?;
        let code = self.expect(code, "an integer variable", Self::is_integer)?;
        let (parse, parsed, ty) = match target.ty {
            TypeId::SINGLE => ("conversions.issingle", "conversions.lastsingle", target.ty),
            TypeId::DOUBLE => ("conversions.isdouble", "conversions.lastdouble", target.ty),
            _ => ("conversions.islongint", "conversions.lastlongint", TypeId::LONGINT),
        };
        let condition = library(parse, [Operand::Value(string?)]).giving(TypeId::BOOLEAN, span);
        // A call among the selectors of either variable may use `val` too. So each branch asks the
        // library once, for the value of its first assignment, which is worked out before its place.
        let success = [
            self.assign(target, library(parsed, []).giving(ty, span)),
            self.assign(code.clone(), number(0, TypeId::SMALLINT, span)),
        ];
        let success = StatementKind::Sequence(success.map(|it| self.statement_at(span, it)).into());
        let failure =
            self.assign(code, library("conversions.lastfault", []).giving(TypeId::SMALLINT, span));
        let [then, otherwise] = [success, failure].map(|it| Box::new(self.statement_at(span, it)));
        Some(StatementKind::If { condition, then, otherwise: Some(otherwise) })
    }
}
