//! Calls: matches arguments with parameters.

use std::ops::RangeInclusive;

use crate::check::Checker;
use crate::check::declarations::{Mode, Section};
use crate::check::nodes::number;
use crate::check::scope::Symbol;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

/// A call as it is written.
#[derive(Clone, Copy)]
pub struct Invocation<'s> {
    pub name: Identifier,
    pub arguments: &'s [syntax::Argument],
    /// The name and the arguments together.
    pub span: Span,
}

impl Checker<'_> {
    pub fn call(&mut self, callee: Callee, call: Invocation) -> Call {
        self.note_callee(callee, call.name.span);
        if let Some(parameter) = self.open(callee) {
            return self.first_call(parameter, call);
        }
        let sections = self.environment.sections.get(&callee).cloned().unwrap_or_default();
        let count = sections.iter().map(|section| section.parameters.len()).sum();
        let mut arguments = Vec::new();
        if let Some(values) = self.arguments(call, count..=count) {
            let mut rest = &values[..];
            for section in sections.iter() {
                let (own, later) = rest.split_at(section.parameters.len());
                self.section_arguments(section, own, &mut arguments);
                rest = later;
            }
        }
        Call { callee, arguments }
    }

    /// The routine parameter, if it has no parameter list and has not been used yet.
    fn open(&self, callee: Callee) -> Option<VariableId> {
        let Callee::Parameter(parameter) = callee else { return None };
        self.environment.open_routines.get(&parameter).copied()
    }

    /// A call that shows what a routine parameter takes: values of its arguments' host types.
    fn first_call(&mut self, routine: VariableId, call: Invocation) -> Call {
        let (mut sections, mut parameters, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for value in self.arguments(call, 0..=usize::MAX).unwrap_or_default() {
            let value = self.copied_argument(value);
            let ty = self.host(value.ty);
            let parameter = self.new_variable(call.name, ty, Storage::Local);
            sections.push(Section { mode: Mode::Value, ty, parameters: vec![parameter] });
            parameters.push(parameter);
            arguments.push(Argument::Value(self.assignable(value, ty)));
        }
        self.close_routine(routine, sections.into(), parameters);
        Call { callee: Callee::Parameter(routine), arguments }
    }

    /// Gives `open`, if no use has shown what it takes, the parameters of `model`.
    fn learn_parameters(&mut self, open: Callee, model: Callee) {
        let Some(parameter) = self.open(open) else { return };
        let parameters = self.tree.signature(model).parameters.clone();
        // A routine that takes itself cannot show what it takes.
        if open != model && !parameters.iter().any(|&it| self.is_routine(it)) {
            self.close_routine(parameter, self.environment.sections[&model].clone(), parameters);
        }
    }

    fn note_callee(&mut self, callee: Callee, span: Span) {
        match callee {
            Callee::Routine(routine) => {
                self.require_callable(routine, span);
                self.note_call(routine);
            }
            Callee::Parameter(parameter) => self.note_reference(parameter),
        }
    }

    /// The arguments of any routine but `write`, if there are as many as it takes.
    pub fn arguments<'s>(
        &mut self,
        Invocation { name, arguments: written, .. }: Invocation<'s>,
        count: RangeInclusive<usize>,
    ) -> Option<Vec<&'s syntax::Expression>> {
        if let Some(width) = written.iter().find_map(|argument| argument.format.first()) {
            let message = "only `write` and `writeln` take a field width";
            self.report.mistake(Mistake::Format, width.span, message);
        }
        if count.contains(&written.len()) {
            return Some(written.iter().map(|argument| &argument.value).collect());
        }
        let (bound, wanted) = match count.into_inner() {
            (least, most) if least == most => ("", least),
            (least, _) if written.len() < least => ("at least ", least),
            (_, most) => ("at most ", most),
        };
        let (quoted, plural) = (self.quote(name.span), if wanted == 1 { "" } else { "s" });
        let message = format!(
            "{quoted} takes {bound}{wanted} argument{plural}, but is given {}",
            written.len()
        );
        self.report.mistake(Mistake::ArgumentCount, name.span, message);
        None
    }

    /// The same, for a routine that takes a fixed number.
    pub fn exactly<'s, const COUNT: usize>(
        &mut self,
        call: Invocation<'s>,
    ) -> Option<[&'s syntax::Expression; COUNT]> {
        self.arguments(call, COUNT..=COUNT)?.try_into().ok()
    }

    /// Gives a special kind to an error of type in an argument of a standard routine.
    pub fn blame_arguments(&mut self, call: Invocation, mistake: Mistake) {
        call.arguments.iter().for_each(|argument| self.report.refine(argument.value.span, mistake));
    }

    /// Looks for further errors in the arguments of something that cannot be called.
    pub fn check_loosely(&mut self, arguments: &[syntax::Argument]) {
        for argument in arguments {
            match argument.value.kind {
                syntax::ExpressionKind::Name(name) => drop(self.resolve(name)),
                _ => drop(self.expression(&argument.value)),
            }
        }
    }

    fn section_arguments(
        &mut self,
        section: &Section,
        values: &[&syntax::Expression],
        arguments: &mut Vec<Argument>,
    ) {
        if self.is_conformant(section.ty) {
            return self.conformant_arguments(section, values, arguments);
        }
        for (&parameter, value) in section.parameters.iter().zip(values) {
            arguments.extend(match section.mode {
                Mode::Value => Some(Argument::Value(self.expression_for(value, section.ty))),
                Mode::Variable => {
                    Some(Argument::Reference(self.reference_argument(parameter, value)))
                }
                Mode::Routine => self.routine_argument(parameter, value).map(Argument::Routine),
            });
            self.report.refine(value.span, Mistake::Argument);
        }
    }

    fn reference_argument(
        &mut self,
        parameter: VariableId,
        value: &syntax::Expression,
    ) -> Expression {
        let variable = self.variable_argument(value);
        let (wanted, found) = (self.tree[parameter].ty, variable.ty);
        let fits = found == wanted
            || self.can_stand_for(found, wanted)
            || [found, wanted].contains(&TypeId::ERROR);
        if !self.report_tight(&variable, wanted) && !fits {
            let (wanted, found) = (self.describe(wanted), self.describe(found));
            let message = format!(
                "a `var` parameter needs exactly its own type: expected {wanted}, found {found}"
            );
            let error = self.report.mistake(Mistake::Argument, value.span, message);
            error.relate(self.tree[parameter].span, "the parameter");
        }
        variable
    }

    fn variable_argument(&mut self, value: &syntax::Expression) -> Expression {
        let variable = self.target(value);
        self.report.replace(value.span, Mistake::NotVariable, Mistake::NotVariableArgument);
        let (container, is_tag) = match &variable.kind {
            ExpressionKind::Index { array, .. } => (array.ty, false),
            ExpressionKind::Field { record, field } => (record.ty, self.tree[*field].is_tag),
            _ => return variable,
        };
        if self.tree[container].packed {
            self.report.restrict(Restriction::PackedArguments, value.span);
        }
        if is_tag && !self.has(Extension::CompatibleTypes) {
            let message = "the tag of a variant part cannot be passed for a `var` parameter";
            self.report.error(value.span, message);
        } else if self.tree[container].packed && !self.has(Extension::RelaxedRules) {
            let message = "a component of a packed variable cannot be passed for a `var` parameter";
            self.report.mistake(Mistake::PackedArgument, value.span, message);
        }
        variable
    }

    /// An argument that is passed by value with no declared parameter to give it a type.
    pub fn copied_argument(&mut self, argument: &syntax::Expression) -> Expression {
        let value = self.expression(argument);
        match self.is_conformant(value.ty) {
            true => self.fail(value.span, "a conformant array cannot be passed by value"),
            false => value,
        }
    }

    fn routine_argument(
        &mut self,
        parameter: VariableId,
        value: &syntax::Expression,
    ) -> Option<Callee> {
        let syntax::ExpressionKind::Name(name) = value.kind else {
            let message = "expected the name of a procedure or function";
            self.report.mistake(Mistake::NotRoutine, value.span, message);
            return None;
        };
        let callee = match self.resolve(name) {
            Symbol::Routine(callee) => callee,
            other => {
                self.report_kind(
                    Mistake::NotRoutine,
                    name,
                    &other,
                    "a declared procedure or function",
                );
                return None;
            }
        };
        self.note_callee(callee, name.span);
        if self.value_parameters(callee).is_none() {
            self.report.restrict(Restriction::ReferencesInRoutineArguments, name.span);
        }
        let formal = Callee::Parameter(parameter);
        self.learn_parameters(formal, callee);
        self.learn_parameters(callee, formal);
        if !self.congruent(formal, callee) {
            if let Some(adapter) = self.adapter(name, formal, callee) {
                return Some(adapter);
            }
            let message = format!(
                "the heading of {} does not match that of the parameter",
                self.quote(name.span)
            );
            self.report
                .mistake(Mistake::Argument, name.span, message)
                .relate(self.tree[parameter].span, "the parameter");
        }
        Some(callee)
    }

    /// Passes the arrays of a section, which all have one type, and then their bounds.
    fn conformant_arguments(
        &mut self,
        section: &Section,
        values: &[&syntax::Expression],
        arguments: &mut Vec<Argument>,
    ) {
        let mut first: Option<(TypeId, Span)> = None;
        for value in values {
            let by_value = section.mode == Mode::Value;
            let array =
                if by_value { self.expression(value) } else { self.variable_argument(value) };
            if array.is_error() {
                continue;
            }
            let (ty, span) = *first.get_or_insert((array.ty, value.span));
            if by_value && self.is_conformant(array.ty) {
                self.report.error(value.span, "a conformant array cannot be passed by value");
            } else if array.ty != ty {
                let message =
                    "arrays passed for parameters that share their bounds must have the same type";
                self.report.error(value.span, message).relate(span, "the first of them");
            }
            self.note_whole_use(&array);
            arguments.push(if by_value {
                Argument::Copy(array)
            } else {
                Argument::Reference(array)
            });
        }
        if let Some((ty, span)) = first
            && let Err(reason) = self.pass_bounds(section.ty, ty, span, arguments)
        {
            let (wanted, found) = (self.describe(section.ty), self.describe(ty));
            self.report.error(span, format!("expected {wanted}, found {found}")).help(reason);
        }
    }

    /// Passes the bounds of each dimension, or says why the type `actual` does not conform.
    fn pass_bounds(
        &mut self,
        formal: TypeId,
        actual: TypeId,
        span: Span,
        arguments: &mut Vec<Argument>,
    ) -> Result<(), &'static str> {
        let TypeKind::ConformantArray { index: bound_type, element: inner, .. } =
            self.tree[formal].kind
        else {
            return if formal == actual {
                Ok(())
            } else {
                Err("the elements must have the same type")
            };
        };
        let (index, element) = self.array_parts(actual).ok_or("it has too few dimensions")?;
        if self.tree[formal].packed != self.tree[actual].packed {
            return Err("both must be packed, or neither");
        } else if self.tree[actual].element_bits.is_some() {
            return Err("an array that is packed into bits conforms to nothing");
        } else if self.tree.class(index) != self.tree.class(bound_type) {
            return Err("the index types must be compatible");
        }
        let bounds = if let TypeKind::ConformantArray { low, high, .. } = self.tree[actual].kind {
            [low, high].map(|bound| {
                let bound = self.variable_expression(bound, span);
                self.convert_ordinal(bound, bound_type)
            })
        } else {
            let (Bounds { low, high }, allowed) =
                (self.ordinal_bounds(index), self.ordinal_bounds(bound_type));
            if !allowed.contains(low) || !allowed.contains(high) {
                return Err("the array's bounds must lie within the parameter's index type");
            }
            [low, high].map(|bound| number(bound, bound_type, span))
        };
        arguments.extend(bounds.map(Argument::Value));
        self.pass_bounds(inner, element, span, arguments)
    }
}
