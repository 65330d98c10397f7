//! Typed constants: variables that are set once, when the program is loaded.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::union;
use super::blocks::Declaration;
use super::expressions::{REAL_LITERALS, ordinal_of};
use super::scope::{Scope, Variable};
use super::text::{Lines, subrange};
use super::types::{Field, Kind, Type, count, field_list, named};

const ZERO: Range = Range::new(0, 0);

/// Whether all zeros are a value of the type. The generator's pointers are never nil.
fn has_zero(ty: &Type) -> bool {
    match &ty.kind {
        Kind::Ordinal(_, bounds) => ZERO.within(*bounds),
        Kind::Array { element, .. } => has_zero(element),
        Kind::Record { fields, .. } => fields.iter().all(|(_, ty)| has_zero(ty)),
        Kind::Pointer(_) => false,
        Kind::Real | Kind::Set(_) | Kind::Text(_) => true,
    }
}

impl Generator {
    /// Declares one that code only reads. None if the type holds a pointer.
    pub(super) fn typed_constant(
        &mut self,
        scope: &Scope,
        prefix: &str,
        ty: &Type,
    ) -> Option<Variable> {
        let (value, name) = (self.initial_value(ty)?, self.name(prefix));
        let lines = vec![format!("const {name}: {} = {value};", ty.name)];
        let (setup, teardown) = (Lines::new(), self.teardown(scope, &name, ty));
        self.declarations.push(Declaration { name: Some(name.clone()), lines, setup, teardown });
        Some(Variable { writable: false, ..Variable::new(name, ty) })
    }

    fn initial_value(&mut self, ty: &Type) -> Option<String> {
        Some(match &ty.kind {
            Kind::Ordinal(_, bounds) => ordinal_of(ty, &self.dice.awkward(*bounds).to_string()),
            Kind::Real => self.dice.pick(&REAL_LITERALS).into(),
            Kind::Set(members) => {
                let [one, some] = [1, 4].map(|length| subrange(self.dice.window(*members, length)));
                format!("[{one}, {some}]")
            }
            Kind::Text(capacity) => {
                let length = self.dice.between(0, 9).min(*capacity);
                self.letters(length)
            }
            Kind::Array { .. } if ty.is_string() => self.letters(count(ty.indices()?)),
            Kind::Array { element, .. } => {
                let elements = (0..count(ty.indices()?)).map(|_| self.initial_value(element));
                format!("({})", elements.collect::<Option<Vec<_>>>()?.join(", "))
            }
            Kind::Record { fields, .. } => self.initial_fields(fields, has_zero)?,
            Kind::Pointer(_) => return None,
        })
    }

    /// Names one field at least.
    fn initial_fields(&mut self, fields: &[Field], may_omit: fn(&Type) -> bool) -> Option<String> {
        let (kept, mut values) = (self.dice.pick_from(fields)?, Vec::new());
        for field @ (name, ty) in fields {
            if field == kept || !may_omit(ty) || self.dice.chance(50) {
                values.push(format!("{name}: {}", self.initial_value(ty)?));
            }
        }
        Some(format!("({})", values.join("; ")))
    }

    /// A table of records whose fields may be left out, and so be zero, whatever their ranges.
    /// Code only reads it, and takes each field to have a type that holds zero too.
    pub(super) fn sparse_table(&mut self) -> Option<Variable> {
        let (mut declared, mut seen) = (Vec::new(), Vec::new());
        for _ in 0..self.dice.between(2, 3) {
            let (whole, length) = (self.whole(), self.dice.pick(&[2, 10, 100]));
            let (name, range) = (self.name("f"), self.dice.window(whole.1, length));
            declared.push((name.clone(), self.subrange_type(range)));
            seen.push((name, self.subrange_type(union(range, ZERO))));
        }
        let definition = format!("record {} end", field_list(&declared));
        let element = self.define(&definition, Kind::Record { fields: seen, packed: false });
        let index = self.subrange_type(Range::new(0, 3));
        let rows = [(); 4].map(|()| self.initial_fields(&declared, |_| true));
        let rows = rows.into_iter().collect::<Option<Vec<_>>>()?.join(", ");
        let (name, ty) = (self.name("g"), format!("array [{}] of {}", index.name, element.name));
        self.declare(&name, format!("const {name}: {ty} = ({rows});"));
        let ty = named(&ty, Kind::Array { index, element, packed: false });
        Some(Variable { writable: false, ..Variable::new(name, &ty) })
    }
}
