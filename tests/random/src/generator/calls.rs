//! Calls and their arguments.

use crosspas_ir::Range;

use super::Generator;
use super::expressions::number_of;
use super::routines::{DEEPEST_RECURSION, is_conformable};
use super::scope::{Parameter, Routine, Scope, Variable};
use super::text::{Lines, applied, assignment, governed};
use super::types::{Kind, Type};

fn callable(scope: &Scope) -> impl Iterator<Item = &Routine> {
    let is_callable =
        |it: &&Routine| it.heading.cost <= scope.budget && (it.heading.is_pure || !scope.is_pure);
    scope.routines.iter().filter(is_callable)
}

impl Generator {
    /// A call of a function that changes nothing, as if it were a variable.
    pub(super) fn function_call(
        &mut self,
        scope: &Scope,
        depth: u32,
        suits: &dyn Fn(&Type) -> bool,
    ) -> Option<Variable> {
        let is_suitable =
            |it: &&Routine| it.heading.is_pure && it.heading.result.as_ref().is_some_and(suits);
        let routine = self.dice.pick_from(callable(scope).filter(is_suitable))?;
        Some(Variable::new(
            self.spell_call(scope, routine, depth, None)?,
            routine.heading.result.as_ref()?,
        ))
    }

    pub(super) fn call(&mut self, scope: &Scope) -> Option<Lines> {
        let routine = self.dice.pick_from(callable(scope))?;
        self.call_statement(scope, routine)
    }

    pub(super) fn call_statement(&mut self, scope: &Scope, routine: &Routine) -> Option<Lines> {
        let call = self.spell_call(scope, routine, 1, None)?;
        self.use_result(scope, routine, call)
    }

    pub(super) fn recursive_call(&mut self, scope: &Scope) -> Option<Lines> {
        let (routine, depth) = scope.recursions.last()?;
        let call = self.spell_call(scope, routine, 1, Some(format!("{depth} - 1")))?;
        Some(governed(format!("if {depth} > 0 then"), self.use_result(scope, routine, call)?))
    }

    /// Gives a recursive function the result of a deeper call of itself.
    pub(super) fn tail_recursion(&mut self, scope: &Scope, function: &Routine) -> Option<Lines> {
        let (routine, depth) = scope.recursions.last().filter(|_| self.dice.chance(40))?;
        let call = self.spell_call(scope, routine, 1, Some(format!("{depth} - 1")))?;
        let statement = governed(format!("if {depth} > 0 then"), assignment(&routine.name, &call));
        (routine.name == function.name).then_some(statement)
    }

    /// A result goes first to a variable of its own, so the order of evaluation cannot matter.
    fn use_result(&mut self, scope: &Scope, routine: &Routine, call: String) -> Option<Lines> {
        let Some(ty) = &routine.heading.result else { return Some(vec![call + ";"]) };
        let result = self.temporary("s", &ty.name);
        let using = match ty.is_ordinal() {
            true => self.consume(scope, number_of(&Variable::new(&result, ty))),
            false => self
                .target(scope, |other| other == ty)
                .map(|target| assignment(&target.text, &result)),
        };
        Some([assignment(&result, &call), using.unwrap_or_default()].concat())
    }

    fn spell_call(
        &mut self,
        scope: &Scope,
        routine: &Routine,
        depth: u32,
        mut levels: Option<String>,
    ) -> Option<String> {
        let mut arguments: Vec<String> = Vec::new();
        let mut previous = None;
        for parameter in &routine.heading.parameters {
            let is_alias =
                matches!(parameter, Parameter::Reference(_)) && previous == Some(parameter);
            arguments.push(match parameter {
                _ if is_alias && self.dice.chance(40) => arguments.last()?.clone(),
                Parameter::Depth if levels.is_some() => levels.take()?,
                _ => self.argument(scope, parameter, depth)?,
            });
            previous = Some(parameter);
        }
        Some(applied(&routine.name, &arguments, ", "))
    }

    fn argument(&mut self, scope: &Scope, parameter: &Parameter, depth: u32) -> Option<String> {
        let is_variable = |place: &Variable| place.writable && !place.packed;
        Some(match parameter {
            Parameter::Value(ty) => self.value(scope, ty, depth)?,
            Parameter::Reference(ty) if self.dice.chance(40) => {
                scope.usual_argument(ty)?.text.clone()
            }
            Parameter::Reference(ty) => {
                self.place(scope, depth, &|place| is_variable(place) && place.ty == *ty)?.text
            }
            Parameter::Conformant { element: wanted, by_reference } => {
                let conforms = |place: &Variable| {
                    let has_element =
                        matches!(&place.ty.kind, Kind::Array { element, .. } if element == wanted);
                    has_element
                        && is_conformable(&place.ty)
                        && (is_variable(place) || !by_reference)
                };
                self.place(scope, depth, &conforms)?.text
            }
            Parameter::Routine(heading) => self
                .dice
                .pick_from(scope.routines.iter().filter(|it| it.heading == *heading))?
                .name
                .clone(),
            Parameter::Depth => {
                let levels = Range::new(0, DEEPEST_RECURSION);
                let number = self.number(scope, 0, levels);
                self.fit(number, levels).text
            }
        })
    }
}
