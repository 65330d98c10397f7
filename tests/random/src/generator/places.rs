//! Variables and their components, as operands and as targets.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::{Number, Operator};
use super::expressions::number_of;
use super::scope::{Scope, Variable};
use super::types::{Kind, SMALLINT, Type, count};

type Suits<'a> = dyn Fn(&Variable) -> bool + 'a;

/// The components of a place. The index of an array's element is left to be added.
fn components(scope: &Scope, place: &Variable) -> Vec<Variable> {
    match &place.ty.kind {
        Kind::Array { element, packed, .. } => {
            vec![place.component(place.text.clone(), element, *packed)]
        }
        Kind::Record { fields, packed } => {
            place.fields(&format!("{}.", place.text), fields, *packed)
        }
        Kind::Pointer(fields) => {
            let node = Variable { writable: !scope.is_pure, ..Variable::new("", &place.ty) };
            node.fields(&format!("{}^.", place.text), fields, false)
        }
        _ => Vec::new(),
    }
}

fn leads_to(scope: &Scope, place: &Variable, suits: &Suits) -> bool {
    suits(place) || components(scope, place).iter().any(|inner| leads_to(scope, inner, suits))
}

impl Generator {
    /// A place that `suits`, with indices no deeper than `depth`. Recent variables come up most.
    pub(super) fn place(&mut self, scope: &Scope, depth: u32, suits: &Suits) -> Option<Variable> {
        let mut roots: Vec<_> =
            scope.variables.iter().filter(|root| leads_to(scope, root, suits)).collect();
        if self.dice.chance(45) {
            roots.drain(..roots.len().saturating_sub(3));
        }
        let mut place = self.dice.pick_from(roots)?.clone();
        loop {
            if matches!(place.ty.kind, Kind::Pointer(_)) && self.dice.chance(30) {
                let next = Variable {
                    writable: !scope.is_pure,
                    ..Variable::new(format!("{}^.next", place.text), &place.ty)
                };
                place = if leads_to(scope, &next, suits) { next } else { place };
            }
            let inner =
                components(scope, &place).into_iter().filter(|inner| leads_to(scope, inner, suits));
            let Some(mut inner) =
                self.dice.pick_from(inner).filter(|_| !suits(&place) || self.dice.chance(75))
            else {
                return Some(self.perhaps_by_address(place));
            };
            if let Kind::Array { index, .. } = &place.ty.kind {
                inner.text += &format!("[{}]", self.index(scope, index, depth));
            }
            place = inner;
        }
    }

    pub(super) fn target(
        &mut self,
        scope: &Scope,
        suits: impl Fn(&Type) -> bool,
    ) -> Option<Variable> {
        self.place(scope, 1, &|place| place.writable && suits(&place.ty))
    }

    fn index(&mut self, scope: &Scope, ty: &Type, depth: u32) -> String {
        let walking =
            self.part(|this| this.dice.chance(80).then(|| this.walking_index(scope, ty)).flatten());
        let is_plain = |variable: &Variable| depth > 0 || variable.ty.is_ordinal();
        let variables =
            scope.variables.iter().filter(|&variable| is_plain(variable)).cloned().collect();
        let scope = Scope { variables, ..scope.clone() };
        walking
            .or_else(|| self.value(&scope, ty, depth.saturating_sub(1)))
            .expect("an index is ordinal")
    }

    /// A linear function of a loop's counter, or of some other variable with known bounds.
    fn walking_index(&mut self, scope: &Scope, ty: &Type) -> Option<String> {
        let all = ty.bounds()?;
        let is_usable = |variable: &&Variable| {
            let fits = |known: Range| count(known) <= count(all) && known.within(SMALLINT.1);
            variable.known.is_some_and(fits)
                && (variable.ty == *ty || (variable.ty.is_integer() && ty.is_integer()))
        };
        let counter = self.dice.pick_from(scope.variables.iter().filter(is_usable))?;
        if !ty.is_integer() {
            return Some(counter.text.clone());
        }
        let mut number = number_of(counter);
        match self.dice.pick(&[1, 1, 1, 1, -1, -1, 2, 3]) {
            -1 => {
                let turn = Number::constant(number.values.high + all.low);
                number = self.exact(Operator::Subtract, &turn, &number)?;
            }
            scale if scale > 1 && (count(number.values) - 1) * scale < count(all) => {
                number = self.exact(Operator::Multiply, &number, &Number::constant(scale))?;
            }
            _ => {}
        }
        let steps = Range::new(all.low - number.values.low, all.high - number.values.high);
        let step = match self.dice.between(0, 3) {
            _ if self.dares() => self.dice.pick(&[steps.low - 1, steps.high + 1]),
            0 => steps.low,
            1 => steps.high,
            _ => 0.clamp(steps.low, steps.high),
        };
        Some(self.try_shifted(number, step)?.text)
    }
}
