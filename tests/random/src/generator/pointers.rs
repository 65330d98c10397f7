//! Pointers that `@` makes. None outlives its variable, or leads to one that is taken to be private.

use super::Generator;
use super::blocks::Declaration;
use super::expressions::number_of;
use super::loops::element;
use super::scope::{Pointer, Scope, Variable};
use super::text::{Lines, assignment, governed};
use super::types::{MOST_LOCAL_SCALARS, Type, count};

impl Generator {
    fn pointer_type(&mut self, target: &Type) -> String {
        self.define_name(&format!("^{}", target.name))
    }

    /// The address of a place that lasts as long as the block at this level.
    fn address(
        &mut self,
        scope: &Scope,
        level: u32,
        suits: impl Fn(&Type) -> bool,
    ) -> Option<(String, Type)> {
        let lasts = |place: &Variable| place.home.is_some_and(|home| home <= level);
        let Variable { text, ty, .. } = self.place(scope, 0, &|place| {
            lasts(place) && place.writable && !place.packed && suits(&place.ty)
        })?;
        let copy = text.strip_suffix('^').map(|pointer| format!("pointer({pointer})"));
        Some((copy.unwrap_or_else(|| format!("@{text}")), ty))
    }

    /// Declares a pointer of this block. What it points to is one more variable in the scope.
    pub(super) fn declare_pointer(&mut self, scope: &mut Scope) -> Option<()> {
        let (address, target) = self.address(scope, scope.level, |_| true)?;
        let (name, ty) = (self.name("p"), self.pointer_type(&target));
        self.declarations.push(Declaration {
            name: Some(name.clone()),
            lines: vec![format!("var {name}: {ty};")],
            setup: assignment(&name, &address),
            teardown: Lines::new(),
        });
        let followed = Variable::new(format!("{name}^"), &target);
        scope.variables.push(Variable { home: Some(scope.level), ..followed });
        scope.pointers.push(Pointer { name, target, level: scope.level });
        Some(())
    }

    pub(super) fn repoint(&mut self, scope: &Scope) -> Option<Lines> {
        let Pointer { name, target, level } = self.dice.pick_from(&scope.pointers)?;
        Some(assignment(name, &self.address(scope, *level, |ty| ty == target)?.0))
    }

    /// At times, the same place by way of its address and a cast.
    pub(super) fn perhaps_by_address(&mut self, place: Variable) -> Variable {
        let may = self.style.has_pointers && place.home.is_some() && !place.packed;
        let text = self.part(|this| {
            let is_wanted = may && this.dice.chance(3);
            is_wanted.then(|| format!("{}(@{})^", this.pointer_type(&place.ty), place.text))
        });
        Variable { text: text.unwrap_or(place.text), ..place }
    }

    /// A loop that copies each element to one variable, and reads that through a pointer which may
    /// have been set in the trip before.
    pub(super) fn trailing_pointer(&mut self, scope: &Scope) -> Option<Lines> {
        self.style.has_pointers.then_some(())?;
        let own = self.part(|this| (scope.budget >= 4).then(|| this.short_array(scope))?);
        let arrays = own.map(|own| Scope { variables: vec![own], ..scope.clone() });
        let (array, heading, counter) = self.walk(arrays.as_ref().unwrap_or(scope), 0)?;
        let source = element(&array, &counter.text)?;
        let (copy, ty) = (self.temporary("s", &source.ty.name), self.pointer_type(&source.ty));
        let pointer = self.temporary("p", &ty);
        let start = self.part(|this| {
            this.dice.chance(40).then(|| this.address(scope, scope.level, |ty| *ty == source.ty))?
        });
        // A row of a sparse table may not be given all the values that it is taken to have.
        let writable = source.writable || arrays.is_some();
        let followed = Variable { writable, ..Variable::new(format!("{pointer}^"), &source.ty) };
        let inside = scope.repeated(count(counter.known?), &[]).with([counter]);
        let only = Scope { variables: vec![followed.clone()], ..Scope::default() };
        let seen = self.place(&only, 0, &|place| place.ty.is_ordinal());
        let mut using = match arrays.is_some() && !scope.is_pure && self.dice.chance(50) {
            true => self.observe(&followed.text, &followed.ty),
            false => seen.and_then(|it| self.consume(&inside, number_of(&it))).unwrap_or_default(),
        };
        let more = self
            .part(|this| this.dice.chance(40).then(|| this.statement(&inside.with([followed]))));
        using.extend(more.unwrap_or_default());
        let using = governed(format!("if {pointer} <> nil then"), using);
        let mut body =
            vec![assignment(&copy, &source.text), assignment(&pointer, &format!("@{copy}"))];
        body.insert(self.dice.pick(&[0, 1, 1, 1, 2]), using);
        let start = assignment(&pointer, start.as_ref().map_or("nil", |(address, _)| address));
        Some([start, governed(heading, body.concat())].concat())
    }

    /// A variable or a table that holds a few arrays or records.
    fn short_array(&mut self, scope: &Scope) -> Option<Variable> {
        let element = match self.dice.chance(50) {
            true => self.record(),
            false => self.type_where(|ty| !ty.is_scalar() && ty.scalars() <= MOST_LOCAL_SCALARS),
        };
        (element.scalars() <= MOST_LOCAL_SCALARS).then_some(())?;
        let ty = self.short_array_of(element);
        let table = self.dice.chance(70).then(|| self.typed_constant(scope, "v", &ty));
        Some(table.flatten().unwrap_or_else(|| self.variable(scope, "v", &ty)))
    }
}
