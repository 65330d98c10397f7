//! Declares procedures and functions. Each calls only cheaper ones, or itself at a lower depth.

use std::mem::take;

use crosspas_ir::Range;

use super::Generator;
use super::blocks::Declaration;
use super::loops::MOST_CONFORMANT_ELEMENTS;
use super::scope::{Conformant, Heading, Parameter, Routine, Scope, Variable};
use super::text::{Lines, applied, assignment, governed, indented};
use super::types::{BYTE, Kind, Type, count};

pub const DEEPEST_RECURSION: i64 = 3;

/// The cost of a routine that may be passed as a parameter, which is the least.
const CALLBACK_COST: i64 = 4;

impl Generator {
    pub(super) fn choose_callbacks(&mut self) {
        if self.dice.chance(18) {
            let is_pure = self.dice.chance(30);
            let heading = self.plain_heading(is_pure, CALLBACK_COST);
            self.callbacks.push(heading);
        }
    }

    fn plain_heading(&mut self, is_pure: bool, cost: i64) -> Heading {
        let mut parameters = Vec::new();
        for _ in 0..self.dice.pick(&[0, 1, 1, 2, 2, 3, 5]) {
            parameters.push(match parameters.last() {
                Some(Parameter::Reference(ty)) if self.dice.chance(50) => {
                    Parameter::Reference(Type::clone(ty))
                }
                _ if !is_pure && self.dice.chance(40) => {
                    Parameter::Reference(self.type_where(|_| true))
                }
                _ => Parameter::Value(self.local_type()),
            });
        }
        let result = (is_pure || self.dice.chance(30)).then(|| self.local_type());
        Heading { parameters, result, is_pure, cost }
    }

    fn heading(&mut self, scope: &Scope) -> Heading {
        let callback =
            self.callbacks.first().filter(|heading| heading.is_pure || !scope.is_pure).cloned();
        let instances =
            scope.routines.iter().filter(|it| Some(&it.heading) == callback.as_ref()).count();
        if let Some(heading) =
            callback.clone().filter(|_| self.dice.chance(if instances < 2 { 85 } else { 0 }))
        {
            return heading;
        }
        let is_pure = scope.is_pure || self.dice.chance(35);
        let cost = self.dice.pick(&[4, 16, 16, 64]).min(scope.budget / 2).max(1);
        let mut heading = self.plain_heading(is_pure, cost);
        if let Some(callback) = callback.filter(|it| instances > 0 && (it.is_pure || !is_pure)) {
            heading.parameters.push(Parameter::Routine(callback));
        }
        if let Kind::Array { element, packed: false, .. } = &self.type_where(is_conformable).kind
            && self.dice.chance(25)
        {
            let by_reference = !is_pure && self.dice.chance(70);
            heading
                .parameters
                .push(Parameter::Conformant { element: element.clone(), by_reference });
        }
        if cost >= 16 && self.dice.chance(35) {
            heading.parameters.insert(0, Parameter::Depth);
        }
        heading
    }

    /// Declares a routine in the block that `around` is the scope of.
    pub(super) fn routine(&mut self, around: &Scope) -> Routine {
        let routine = Routine { name: self.name("q"), heading: self.heading(around) };
        let outer_declarations = take(&mut self.declarations);
        let mut scope = inner_scope(around, &routine.heading);
        let first_line = self.spell_heading(&routine, &mut scope) + ";";
        let block = self.routine_block(&routine, scope, around);
        let lines =
            [vec![first_line], if around.in_routine() { indented(block) } else { block }].concat();
        self.declarations = outer_declarations;
        self.declarations.push(Declaration {
            name: Some(routine.name.clone()),
            lines,
            ..Declaration::default()
        });
        routine
    }

    /// Gives the text of a heading, and adds its parameters to `scope`.
    fn spell_heading(&mut self, routine: &Routine, scope: &mut Scope) -> String {
        let parameters = routine.heading.parameters.iter();
        let parameters: Vec<_> =
            parameters.map(|parameter| self.spell_parameter(routine, parameter, scope)).collect();
        let named = applied(&routine.name, &parameters, "; ");
        match &routine.heading.result {
            Some(ty) => format!("function {named}: {}", ty.name),
            None => format!("procedure {named}"),
        }
    }

    fn spell_parameter(
        &mut self,
        owner: &Routine,
        parameter: &Parameter,
        scope: &mut Scope,
    ) -> String {
        let name = self.name("a");
        match parameter {
            Parameter::Value(ty) | Parameter::Reference(ty) => {
                scope
                    .variables
                    .push(Variable { home: Some(scope.level), ..Variable::new(&name, ty) });
                let mode = if matches!(parameter, Parameter::Reference(_)) { "var " } else { "" };
                format!("{mode}{name}: {}", ty.name)
            }
            Parameter::Conformant { element, by_reference } => {
                scope.conformants.push(Conformant {
                    name: name.clone(),
                    element: element.clone(),
                    writable: true,
                });
                let mode = if *by_reference { "var " } else { "" };
                format!("{mode}{name}: array [{name}low..{name}high: smallint] of {}", element.name)
            }
            Parameter::Routine(heading) => {
                let formal = Routine { name, heading: heading.clone() };
                scope.routines.push(formal.clone());
                self.spell_heading(&formal, &mut Scope::default())
            }
            Parameter::Depth => {
                scope.variables.push(Variable::fixed(
                    &name,
                    &BYTE.ty(),
                    Range::new(0, DEEPEST_RECURSION),
                ));
                scope.recursions.push((owner.clone(), name.clone()));
                format!("{name}: byte")
            }
        }
    }

    /// Statements on just the variables that a `var` parameter of this type may be the same as.
    fn with_aliases(&mut self, scope: &Scope, ty: &Type) -> Option<Lines> {
        let parameters =
            scope.variables.iter().filter(|it| it.ty == *ty && it.text.starts_with('a'));
        let variables = parameters.chain(scope.usual_argument(ty)).cloned().collect();
        let scope = Scope { variables, budget: 4, ..Scope::default() };
        if self.dice.chance(50) {
            return self.hold(&scope);
        }
        let counter = self.temporary("i", "byte");
        let inside = scope.with([Variable::fixed(&counter, &BYTE.ty(), Range::new(1, 9))]);
        let steps = [self.accumulate(&inside), self.assign(&inside), self.accumulate(&inside)];
        Some(governed(
            format!("for {counter} := 1 to 9 do"),
            steps.into_iter().flatten().flatten().collect(),
        ))
    }

    fn routine_block(&mut self, routine: &Routine, mut scope: Scope, around: &Scope) -> Lines {
        let setter = self.part(|this| this.result_setter(routine));
        let set_result = |value: &str| match &setter {
            Some(setter) => vec![format!("{setter}({value});")],
            None => assignment(&routine.name, value),
        };
        for _ in 0..self.dice.between(0, 2) {
            let ty =
                if self.dice.chance(8) { self.type_where(|_| true) } else { self.local_type() };
            let variable = self.shared_variable(&scope, "l", &ty);
            scope.variables.push(variable);
        }
        let result = routine.heading.result.as_ref().map(|ty| self.variable(&scope, "result", ty));
        let routines = if around.in_routine() {
            self.dice.chance(12).into()
        } else if setter.is_some() {
            1
        } else {
            self.dice.pick(&[0, 0, 0, 0, 1, 1, 2])
        };
        let statements = self.dice.between(1, 3);
        // The optimiser tries to do without a local copy only where little else is written.
        let alone = Scope { budget: 4, nesting: 0, ..scope.clone() };
        let trailing =
            self.part(|this| this.dice.chance(35).then(|| this.trailing_pointer(&alone))?);
        let (mut body, scope) = match trailing {
            Some(body) => (body, scope),
            None => self.block_body(&scope, routines, statements),
        };
        for parameter in &routine.heading.parameters {
            let use_of_it = self.part(|this| match parameter {
                Parameter::Depth => this.recursive_call(&scope),
                Parameter::Conformant { .. } => {
                    this.conformant_loop(&Scope { nesting: 0, ..scope.clone() })
                }
                Parameter::Routine(heading) => {
                    let is_formal =
                        |it: &&Routine| it.heading == *heading && it.name.starts_with('a');
                    let routines = Vec::from_iter(scope.routines.iter().rfind(is_formal).cloned());
                    let scope = Scope { routines, budget: heading.cost, ..scope.clone() };
                    let call = this.call(&scope)?;
                    this.hold_across(&scope, |_, _| Some(call.clone())).or(Some(call))
                }
                Parameter::Reference(ty) if ty.is_ordinal() => this.with_aliases(&scope, ty),
                _ => None,
            });
            body.extend(use_of_it.unwrap_or_default());
        }
        if let Some(result) = result {
            // The early result is for `exit` and `goto`.
            body.splice(0..0, set_result(&result.text));
            let value =
                self.part(|this| this.value(&scope, &result.ty, this.style.expression_depth));
            body.extend(value.map(|value| set_result(&value)).unwrap_or_default());
            body.extend(self.part(|this| this.tail_recursion(&scope, routine)).unwrap_or_default());
        }
        let variables = around.variables.iter().map(|it| it.text.trim_end_matches('^'));
        let routines = around.routines.iter().chain([routine]).map(|it| it.name.as_str());
        let outer: Vec<_> = variables.chain(routines).map(String::from).collect();
        self.block(&outer, [Lines::new(), body, Lines::new()], "end;")
    }

    /// Declares a procedure that sets a function's result, which leaves the function's name free
    /// for whatever is declared after it.
    fn result_setter(&mut self, function: &Routine) -> Option<String> {
        let is_wanted = self.style.reuses_names && self.dice.chance(60);
        let (ty, name) = (function.heading.result.as_ref().filter(|_| is_wanted)?, self.name("q"));
        let setting = format!("begin {} := n end;", function.name);
        self.declare(&name, format!("procedure {name}(n: {}); {setting}", ty.name));
        Some(name)
    }
}

/// Whether a variable of this type can be passed as a conformant array.
pub fn is_conformable(ty: &Type) -> bool {
    let is_short = ty.indices().is_some_and(|all| {
        count(all) <= MOST_CONFORMANT_ELEMENTS && all.within(Range::new(-9999, 9999))
    });
    is_short && matches!(&ty.kind, Kind::Array { index, packed: false, .. } if index.is_integer())
}

/// What a routine inherits from the block around it.
fn inner_scope(around: &Scope, heading: &Heading) -> Scope {
    let is_recursive = heading.parameters.contains(&Parameter::Depth);
    let mut scope = Scope {
        level: around.level + 1,
        is_pure: heading.is_pure,
        budget: if is_recursive { heading.cost / 4 } else { heading.cost },
        nesting: 2,
        ..around.clone()
    };
    if heading.is_pure {
        scope.variables.iter_mut().for_each(|variable| variable.writable = false);
        scope.conformants.iter_mut().for_each(|array| array.writable = false);
        scope.recursions.retain(|(routine, _)| routine.heading.is_pure);
        scope.pointers.clear();
        scope.labels.clear();
    }
    scope
}
