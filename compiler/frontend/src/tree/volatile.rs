//! What the program has declared `volatile`.
//!
//! The word belongs to a declaration and makes no new type, so that `type register = byte; volatile;`
//! stays compatible with `byte`.

use super::{FieldId, Tree, TypeId, VariableId};

/// Something that is declared `volatile`, or with the name of a type that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Holder {
    Variable(VariableId),
    Field(FieldId),
    /// The elements of an array type, or what a pointer type points to.
    Component(TypeId),
}

impl Tree {
    pub(crate) fn is_volatile(&self, holder: Holder) -> bool {
        self.volatile.contains(&holder)
    }

    pub(crate) fn set_volatile(&mut self, holder: Holder, is_volatile: bool) {
        self.volatile.extend(is_volatile.then_some(holder));
    }
}
