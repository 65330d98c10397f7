//! Subrange variables that may hold what their types do not: before they are set, and when they are
//! passed for a `var` parameter of another type.

use crosspas_ir::{Access, Condition, Fault, Op, Test, Value};

use super::emitter::Emitter;
use super::number::Number;
use super::reach::Caution;
use crate::tree::*;

/// What fills a structure before it is set. Few subranges have a value made of it.
const UNLIKELY_BYTE: i64 = 0x80;

/// A copy of an ordinal variable, in the type of the `var` parameter that it is passed for.
pub struct Proxy<'e> {
    pub address: Value,
    ty: TypeId,
    /// The value that it was given.
    given: Value,
    place: &'e Expression,
    home: Value,
}

impl Emitter<'_, '_> {
    /// Whether the current statement checks the values of this type, although their type is right.
    pub fn distrusts(&self, ty: TypeId) -> bool {
        self.checks.thorough && self.is_subrange(ty)
    }

    fn is_subrange(&self, ty: TypeId) -> bool {
        let is_host =
            ty <= TypeId::INTEGER24 || self.tree.class(ty) == Some(OrdinalClass::Enumeration(ty));
        !is_host && self.tree.class(ty).is_some()
    }

    /// In a block with thorough checks, gives a new variable a value that they will find.
    pub fn spoil(&mut self, id: VariableId) {
        let Variable { ty, ref storage, .. } = self.tree[id];
        let is_thorough =
            self.tree[self.routine].body.as_ref().is_some_and(|it| it.checks.thorough);
        let is_unset = matches!(storage, Storage::Local | Storage::Static { initial: None, .. });
        if !is_thorough || !is_unset || self.tree[ty].contains_file || self.tree[ty].size == 0 {
            return;
        }
        if self.is_subrange(ty) {
            let (bounds, all) = (self.bounds(ty), self.representable(ty));
            let stray = if bounds.high < all.high { all.high } else { all.low };
            let (address, value) =
                (self.variable_address(id), self.integer(self.ordinal_type(ty), stray));
            self.store(address, value, Access::Typed);
        } else if let TypeKind::Array { .. } | TypeKind::Record { .. } = self.tree[ty].kind {
            let (to, size) = (self.variable_address(id), self.size_of(ty));
            let byte = self.integer(crosspas_ir::Type::I8, UNLIKELY_BYTE);
            self.effect(Op::Fill { to, byte, size, aligned: false });
        }
    }

    fn load_unknown(&mut self, address: Value, ty: TypeId, caution: Caution) -> Number {
        let value = self.load(address, self.ordinal_type(ty), caution.untyped());
        Number { value, bounds: self.representable(ty) }
    }

    /// None if the place itself will do. Its value is not checked, since it may not have one yet.
    pub fn proxy<'e>(
        &mut self,
        place: &'e Expression,
        home: Value,
        ty: TypeId,
    ) -> Option<Proxy<'e>> {
        if self.tree.bounds(place.ty)? == self.tree.bounds(ty)? {
            return None;
        }
        let address = self.temporary_for(ty);
        let old = self.load_unknown(home, place.ty, self.plan.aliasing.caution(place));
        let given = self.cast(old, ty).value;
        self.store_value(address, given, ty, Access::Untyped);
        Some(Proxy { address, ty, given, place, home })
    }

    /// After the call, checks what the routine has set and gives it to the variable.
    pub fn hand_back(&mut self, Proxy { address, ty, given, place, home }: Proxy) {
        let new = self.load_unknown(address, ty, Caution::Untyped);
        self.when(Test::new(Condition::NotEqual, new.value, given), |this| {
            this.confine(new, this.bounds(place.ty), Fault::Range);
        });
        let value = self.cast(new, place.ty).value;
        self.store_value(home, value, place.ty, self.plan.aliasing.caution(place));
    }
}
