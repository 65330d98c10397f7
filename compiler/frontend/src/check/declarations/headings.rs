//! The parameters and result of a routine, and when two headings are congruent.

use std::rc::Rc;

use crate::Mistake;
use crate::check::Checker;
use crate::check::scope::{Bindings, Region, Symbol};
use crate::dialect::{Extension, Restriction};
use crate::syntax::{Heading, ParameterSection, ParameterType};
use crate::tree::*;

/// Parameters that were declared together.
#[derive(Debug)]
pub struct Section {
    pub mode: Mode,
    pub ty: TypeId,
    /// Without the bounds of a conformant array.
    pub parameters: Vec<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Value,
    Variable,
    Routine,
}

/// A checked heading.
pub struct Formals {
    pub sections: Rc<[Section]>,
    pub signature: Signature,
    pub bindings: Bindings,
}

impl Checker<'_> {
    pub fn formals(&mut self, heading: &Heading) -> Formals {
        let mut parameters = Vec::new();
        self.scopes.open(Region::Parameters, Bindings::default());
        let sections = self.within_heading(heading.name, |this| {
            heading.parameters.iter().map(|it| this.section(it, &mut parameters)).collect()
        });
        let bindings = self.scopes.close();
        let result = heading.is_function.then(|| self.result_type(heading));
        Formals { sections, signature: Signature { parameters, result }, bindings }
    }

    fn result_type(&mut self, heading: &Heading) -> TypeId {
        let Some(name) = heading.result else {
            let span = heading.name.span;
            let message = format!("the function {} needs a result type", self.quote(span));
            return self.fail_type(Mistake::MissingResult, span, message);
        };
        let ty = self.resolve_type(name);
        if self.tree[ty].contains_file {
            let message = "the result of a function cannot contain a file";
            return self.fail_type(Mistake::ResultType, name.span, message);
        }
        if self.is_structure(ty) {
            self.report.require(Extension::StructuredResults, name.span);
        }
        ty
    }

    /// Declares a section, and appends what a call passes for it to `all`.
    fn section(&mut self, section: &ParameterSection, all: &mut Vec<VariableId>) -> Section {
        let (by_reference, names, denoter) = match section {
            ParameterSection::Data { by_reference, names, ty } => (*by_reference, names, ty),
            ParameterSection::Routine(heading) => {
                let parameter = self.routine_parameter(heading);
                all.push(parameter);
                return Section {
                    mode: Mode::Routine,
                    ty: self.tree[parameter].ty,
                    parameters: vec![parameter],
                };
            }
        };
        let mut bounds = Vec::new();
        let mut ty = self.parameter_type(denoter, &mut bounds);
        if !by_reference && self.tree[ty].contains_file {
            let message = "a parameter that contains a file must be a `var` parameter";
            ty = self.fail_type(Mistake::FileByValue, names[0].span, message);
        }
        let storage =
            if by_reference || !bounds.is_empty() { Storage::Reference } else { Storage::Local };
        // A value parameter is a copy, which nothing else can reach.
        let is_volatile = by_reference && self.names_volatile(denoter.innermost());
        let declare = |&name| {
            let parameter = self.new_variable(name, ty, storage.clone());
            self.tree.set_volatile(Holder::Variable(parameter), is_volatile);
            self.declare(name, Symbol::Variable(parameter));
            parameter
        };
        let parameters: Vec<_> = names.iter().map(declare).collect();
        all.extend(parameters.iter().chain(&bounds));
        Section { mode: if by_reference { Mode::Variable } else { Mode::Value }, ty, parameters }
    }

    fn routine_parameter(&mut self, heading: &Heading) -> VariableId {
        let Formals { sections, signature, .. } = self.formals(heading);
        let ty = self.tree.add_type(TypeKind::Routine(signature), false);
        let parameter = self.new_variable(heading.name, ty, Storage::Local);
        self.environment.sections.insert(Callee::Parameter(parameter), sections);
        if !heading.parameters.is_empty() {
            self.report.restrict(Restriction::RoutineParameterLists, heading.name.span);
        }
        if heading.parameters.is_empty() && self.has(Extension::OpenRoutineParameters) {
            self.environment.open_routines.insert(parameter);
        }
        self.declare(heading.name, Symbol::Routine(Callee::Parameter(parameter)));
        parameter
    }

    /// Gives a routine parameter that was declared without a list the parameters of its first use.
    pub fn close_routine(
        &mut self,
        parameter: VariableId,
        sections: Rc<[Section]>,
        parameters: Vec<VariableId>,
    ) {
        self.environment.open_routines.remove(&parameter);
        self.environment.sections.insert(Callee::Parameter(parameter), sections);
        let ty = self.tree[parameter].ty;
        if let TypeKind::Routine(signature) = &mut self.tree[ty].kind {
            signature.parameters = parameters;
        }
    }

    fn parameter_type(&mut self, denoter: &ParameterType, bounds: &mut Vec<VariableId>) -> TypeId {
        match denoter {
            ParameterType::Named(name) => self.resolve_type(*name),
            ParameterType::Conformant { packed, low, high, index, element } => {
                let index = self.ordinal_type_named(*index, Mistake::Type);
                let [low, high] = [*low, *high].map(|name| {
                    let bound = self.new_variable(name, index, Storage::Local);
                    self.declare(name, Symbol::Bound(bound));
                    bound
                });
                bounds.extend([low, high]);
                match (index, self.parameter_type(element, bounds)) {
                    (TypeId::ERROR, _) | (_, TypeId::ERROR) => TypeId::ERROR,
                    (_, element) => {
                        let element = self.component_type(element, *packed);
                        self.tree.add_type(
                            TypeKind::ConformantArray { index, low, high, element },
                            *packed,
                        )
                    }
                }
            }
        }
    }

    pub fn check_repeated_heading(&mut self, heading: &Heading, routine: RoutineId) {
        let name = heading.name.span;
        let (first, result) = (self.tree[routine].span, self.tree[routine].signature.result);
        let mut agrees = heading.is_function == result.is_some();
        let mut mistake = Mistake::OtherHeading;
        if !heading.parameters.is_empty() || heading.result.is_some() {
            self.report.require(Extension::RepeatedHeadings, name);
            let again = self.formals(heading);
            let sections = &self.environment.sections[&Callee::Routine(routine)];
            let names = |sections: &[Section]| -> Vec<_> {
                let parameters = sections
                    .iter()
                    .flat_map(|section| section.parameters.iter().map(|&p| (section.mode, p)));
                parameters.collect()
            };
            if !self.same_result(result, again.signature.result) {
                (agrees, mistake) = (false, Mistake::OtherResult);
            }
            let (before, now) = (names(sections), names(&again.sections));
            agrees &= before.len() == now.len()
                && before.iter().zip(&now).all(|(&(mode, a), &(other, b))| {
                    let is_open = self.environment.open_routines.contains(&b);
                    mode == other
                        && self.tree[a].name == self.tree[b].name
                        && (is_open || self.equivalent(a, b))
                });
        }
        if !agrees {
            let message = format!("this heading of {} differs from the first", self.quote(name));
            self.report.mistake(mistake, name, message).relate(first, "first declared here");
        }
    }

    /// Whether one routine can be passed for the other.
    pub fn congruent(&self, a: Callee, b: Callee) -> bool {
        if self.has(Extension::OpenRoutineParameters) {
            return self.alike(a, b);
        }
        let (left, right) = (&self.environment.sections[&a], &self.environment.sections[&b]);
        let matches = |(a, b): (&Section, &Section)| {
            a.mode == b.mode
                && a.parameters.len() == b.parameters.len()
                && self.equivalent(a.parameters[0], b.parameters[0])
        };
        self.same_result(self.tree.signature(a).result, self.tree.signature(b).result)
            && left.len() == right.len()
            && left.iter().zip(right.iter()).all(matches)
    }

    /// Whether two routines take the same arguments, however their parameters are grouped.
    fn alike(&self, a: Callee, b: Callee) -> bool {
        let (left, right) = (self.tree.signature(a), self.tree.signature(b));
        let matches = |(&a, &b): (&VariableId, &VariableId)| {
            self.tree[a].storage == self.tree[b].storage
                && self.is_routine(a) == self.is_routine(b)
                && self.equivalent(a, b)
        };
        self.same_result(left.result, right.result)
            && left.parameters.len() == right.parameters.len()
            && left.parameters.iter().zip(&right.parameters).all(matches)
    }

    fn same_result(&self, a: Option<TypeId>, b: Option<TypeId>) -> bool {
        a.zip(b).map_or(a == b, |(a, b)| self.equivalent_types(a, b))
    }

    /// Whether two parameters of one mode take the same arguments.
    fn equivalent(&self, a: VariableId, b: VariableId) -> bool {
        match self.is_routine(a) {
            true => self.congruent(Callee::Parameter(a), Callee::Parameter(b)),
            false => self.equivalent_types(self.tree[a].ty, self.tree[b].ty),
        }
    }

    fn equivalent_types(&self, a: TypeId, b: TypeId) -> bool {
        use TypeKind::ConformantArray;
        match (&self.tree[a].kind, &self.tree[b].kind) {
            (TypeKind::Error, _) | (_, TypeKind::Error) => true,
            (
                ConformantArray { index, element, .. },
                ConformantArray { index: other_index, element: other, .. },
            ) => {
                index == other_index
                    && self.tree[a].packed == self.tree[b].packed
                    && self.equivalent_types(*element, *other)
            }
            _ => a == b,
        }
    }
}
