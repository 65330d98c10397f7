//! Expressions, and the names and selectors that make variables.

mod bits;
mod calls;
mod comparisons;
mod constants;
mod conversions;
pub mod fold;
mod literals;
mod operators;
mod sets;
mod strings;
mod wrapping;

pub use calls::Invocation;
pub use sets::SetTypes;

use super::Checker;
use super::scope::Symbol;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, ExpressionKind as Syntax, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

/// What a designator is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Use,
    /// The name of an enclosing function then means its result.
    Assignment,
}

impl Checker<'_> {
    /// Checks an expression whose value is used.
    pub fn expression(&mut self, expression: &syntax::Expression) -> Expression {
        let value = self.unread(expression);
        self.note_read(&value);
        value
    }

    /// Checks an expression without counting a variable that it denotes as read.
    pub fn unread(&mut self, expression: &syntax::Expression) -> Expression {
        self.term(expression, Purpose::Use)
    }

    pub fn ordinal_expression(&mut self, expression: &syntax::Expression) -> Expression {
        let value = self.expression(expression);
        match self.expect_ordinal(Mistake::Type, value.ty, value.span) {
            Some(_) => value,
            None => Expression::error(value.span),
        }
    }

    pub fn integer_expression(&mut self, expression: &syntax::Expression) -> Option<Expression> {
        let value = self.expression(expression);
        self.expect(value, "an integer", Self::is_integer)
    }

    fn term(&mut self, expression: &syntax::Expression, purpose: Purpose) -> Expression {
        let span = expression.span;
        let value = match &expression.kind {
            Syntax::Integer(value) => self.integer_literal((*value).into(), span),
            Syntax::Real => self.real_literal(span),
            Syntax::String(text) => Some(self.string_literal(text, span)),
            Syntax::Nil => Some(Expression::constant(Constant::Nil, TypeId::NIL, span)),
            Syntax::Name(name) => self.name(*name, purpose),
            Syntax::Call { name, arguments } => {
                let symbol = self.resolve(*name);
                self.function_call(symbol, Invocation { name: *name, arguments, span })
            }
            Syntax::Index { array, index } => self.index(array, index, purpose, span),
            Syntax::Field { record, field } => self.field(record, *field, purpose, span),
            Syntax::Dereference(base) => self.dereference(base, span),
            Syntax::Parenthesised(inner) => Some(Expression { span, ..self.expression(inner) }),
            Syntax::Prefix { operator, operand } => self.prefix(*operator, operand, span),
            Syntax::Infix { operator, at, left, right } => {
                let operands = (self.expression(left), self.expression(right));
                self.infix(*operator, operands, *at, span)
            }
            Syntax::Set(members) => self.set_constructor(members, span),
            Syntax::Elements(_) => Some(self.fail(span, "only an array takes a list of elements")),
            Syntax::Fields(_) => Some(self.fail(span, "only a record takes a list of fields")),
        };
        debug_assert!(value.is_some() || self.report.has_errors());
        value.inspect(|value| self.note_bits(expression, value)).unwrap_or(Expression::error(span))
    }

    fn name(&mut self, name: Identifier, purpose: Purpose) -> Option<Expression> {
        if let Some([record, field]) = self.hidden_qualifier(name) {
            let record = self.name(record, purpose)?;
            return self.select_field(record, field, name.span);
        }
        if purpose == Purpose::Assignment
            && let Some(result) = self.result_named(name)
        {
            if self.tree[result].owner != Some(self.current()) {
                self.report.restrict(Restriction::OuterResults, name.span);
            }
            self.mention_declared(self.tree[result].span, name.span);
            return Some(self.variable_expression(result, name.span));
        }
        match self.resolve(name) {
            Symbol::Constant(value, ty) => Some(Expression::constant(value, ty, name.span)),
            Symbol::Variable(variable) | Symbol::Bound(variable) => {
                Some(self.variable_expression(variable, name.span))
            }
            Symbol::Supplied(variable) => Some(self.supplied_variable(variable, name.span)),
            Symbol::WithField(depth, field) => {
                let record = Box::new(self.scopes.with_record(depth)?.clone());
                Some(Expression::new(
                    ExpressionKind::Field { record, field },
                    self.tree[field].ty,
                    name.span,
                ))
            }
            symbol @ (Symbol::Routine(_) | Symbol::Function(_)) => {
                self.function_call(symbol, Invocation { name, arguments: &[], span: name.span })
            }
            other => {
                self.report_kind(Mistake::WrongKind, name, &other, "a value");
                None
            }
        }
    }

    /// The result variable of the enclosing function with this name.
    pub fn result_named(&self, name: Identifier) -> Option<VariableId> {
        let Symbol::Routine(Callee::Routine(routine)) = self.peek(name)? else { return None };
        self.tree[routine]
            .result
            .filter(|_| self.blocks.iter().any(|block| block.routine == routine))
    }

    pub fn variable_expression(&mut self, variable: VariableId, span: Span) -> Expression {
        self.note_reference(variable);
        Expression::new(ExpressionKind::Variable(variable), self.tree[variable].ty, span)
    }

    fn function_call(&mut self, symbol: Symbol, call: Invocation) -> Option<Expression> {
        match symbol {
            Symbol::Function(check) => {
                let value = check(self, call);
                self.blame_arguments(call, Mistake::FunctionArgument);
                Some(Expression { span: call.span, ..value? })
            }
            Symbol::Routine(callee) if let Some(ty) = self.tree.signature(callee).result => {
                Some(Expression::new(ExpressionKind::Call(self.call(callee, call)), ty, call.span))
            }
            Symbol::Type(ty) => {
                self.report.require(Extension::Casts, call.span);
                let [operand] = self.exactly(call)?;
                let operand = self.expression(operand);
                Some(self.cast(operand, ty, call.span))
            }
            other => {
                self.report_kind(Mistake::NotFunction, call.name, &other, "a function");
                self.check_loosely(call.arguments);
                None
            }
        }
    }

    /// What a selector applies to, which ISO 7185 requires to be a variable.
    fn base(&mut self, base: &syntax::Expression, purpose: Purpose) -> Expression {
        let value = self.term(base, purpose);
        if std::ptr::eq(root(base), base) && !value.is_error() && !self.is_variable(base) {
            self.report.require(Extension::SelectedValues, base.span);
        }
        value
    }

    fn index(
        &mut self,
        array: &syntax::Expression,
        index: &syntax::Expression,
        purpose: Purpose,
        span: Span,
    ) -> Option<Expression> {
        let array = self.base(array, purpose);
        let Some((index_type, element)) = self.array_parts(array.ty) else {
            self.report_unexpected(Mistake::NotArray, array.span, "an array", array.ty);
            self.expression(index);
            return None;
        };
        let index = self.compatible_ordinal(index, index_type);
        self.report.refine(index.span, Mistake::Subscript);
        let index = self.without_sign(index, index_type);
        if let Some(constant) = index.ordinal() {
            self.warn_unless_in_range(constant, index_type, index.span);
        }
        Some(Expression::new(
            ExpressionKind::Index { array: Box::new(array), index: Box::new(index) },
            element,
            span,
        ))
    }

    fn field(
        &mut self,
        record: &syntax::Expression,
        name: Identifier,
        purpose: Purpose,
        span: Span,
    ) -> Option<Expression> {
        let record = self.base(record, purpose);
        self.select_field(record, name, span)
    }

    fn select_field(
        &mut self,
        record: Expression,
        name: Identifier,
        span: Span,
    ) -> Option<Expression> {
        let record = Box::new(self.expect_record(record)?);
        let field = self.field_named(record.ty, name)?;
        Some(Expression::new(ExpressionKind::Field { record, field }, self.tree[field].ty, span))
    }

    pub fn expect_record(&mut self, value: Expression) -> Option<Expression> {
        self.expect_as(Mistake::NotRecord, value, "a record", |checker, ty| {
            matches!(checker.tree[ty].kind, TypeKind::Record { .. })
        })
    }

    fn dereference(&mut self, base: &syntax::Expression, span: Span) -> Option<Expression> {
        let base = self.base(base, Purpose::Use);
        let base = Box::new(self.with_components(base));
        self.note_read(&base);
        match self.tree[base.ty].kind {
            TypeKind::Pointer(Some(target)) => {
                Some(Expression::new(ExpressionKind::Dereference(base), target, span))
            }
            TypeKind::File { element } => {
                Some(Expression::new(ExpressionKind::Buffer(base), element, span))
            }
            _ => {
                self.report_unexpected(
                    Mistake::NotPointer,
                    base.span,
                    "a typed pointer or a file",
                    base.ty,
                );
                None
            }
        }
    }

    /// Whether an expression is written as a variable access, as `(v)` and `ord(v)` are not.
    pub fn is_variable(&self, expression: &syntax::Expression) -> bool {
        match root(expression).kind {
            Syntax::Name(name) => {
                matches!(
                    self.peek(name),
                    Some(Symbol::Variable(_) | Symbol::WithField(..) | Symbol::Supplied(_))
                )
            }
            Syntax::Dereference(_) => true,
            _ => false,
        }
    }

    /// Checks a variable access.
    pub fn variable(&mut self, expression: &syntax::Expression) -> Expression {
        if self.is_variable(expression) {
            return self.unread(expression);
        }
        if let Syntax::Name(name) = root(expression).kind {
            let symbol = self.resolve(name);
            self.report_kind(Mistake::NotVariable, name, &symbol, "a variable");
        } else if !self.unread(expression).is_error() {
            let message = "expected a variable, found an expression";
            self.report.mistake(Mistake::NotVariable, expression.span, message);
        }
        Expression::error(expression.span)
    }

    /// Checks a variable access that is given a value, or may be.
    pub fn target(&mut self, expression: &syntax::Expression) -> Expression {
        let place = self.variable(expression);
        self.note_threat(&place);
        self.note_place_write(&place);
        place
    }

    /// Checks the left side of an assignment: a variable, or a function's result or part of it.
    pub fn assignment_target(&mut self, expression: &syntax::Expression) -> Expression {
        match root(expression).kind {
            Syntax::Name(name) if self.result_named(name).is_some() => {
                self.term(expression, Purpose::Assignment)
            }
            Syntax::Name(name) if matches!(self.peek(name), Some(Symbol::Routine(_))) => {
                let place = self.variable(expression);
                self.report.replace(name.span, Mistake::NotVariable, Mistake::NotOwnResult);
                place
            }
            _ => self.variable(expression),
        }
    }
}

/// The whole of which an expression selects a component.
fn root(mut expression: &syntax::Expression) -> &syntax::Expression {
    while let Syntax::Index { array: base, .. } | Syntax::Field { record: base, .. } =
        &expression.kind
    {
        expression = base;
    }
    expression
}
