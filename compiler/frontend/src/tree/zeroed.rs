//! The types whose variables may hold zero although it is not among their values: those that a
//! typed constant leaves out, and those that `fillchar` clears.

use rustc_hash::FxHashSet;

use super::{Bounds, Tree, TypeId, TypeKind};

#[derive(Clone, Debug, Default)]
pub(crate) struct Zeroed(FxHashSet<TypeId>);

impl Zeroed {
    /// Adds a type, and those of its components.
    fn add(&mut self, tree: &Tree, ty: TypeId) {
        let mut work = vec![ty];
        while let Some(ty) = work.pop() {
            match &tree[ty].kind {
                _ if !self.0.insert(ty) => {}
                TypeKind::Record { fields } => work.extend(fields.iter().map(|&it| tree[it].ty)),
                TypeKind::Array { element, .. } | TypeKind::ConformantArray { element, .. } => {
                    work.push(*element)
                }
                _ => {}
            }
        }
    }

    /// Adds to the bounds of a type what else its variables may hold.
    pub fn widen(&self, ty: TypeId, bounds: Bounds) -> Bounds {
        if self.0.contains(&ty) { bounds.union(Bounds::new(0, 0)) } else { bounds }
    }
}

impl Tree {
    pub(crate) fn note_zeroed(&mut self, ty: TypeId) {
        let mut zeroed = std::mem::take(&mut self.zeroed);
        zeroed.add(self, ty);
        self.zeroed = zeroed;
    }

    pub(crate) fn zeroed(&self) -> &Zeroed {
        &self.zeroed
    }

    /// The same where some modules are not known, any of which may leave out any field.
    pub(crate) fn zeroed_anywhere(&self) -> Zeroed {
        let mut zeroed = self.zeroed.clone();
        self.fields.iter().for_each(|field| zeroed.add(self, field.ty));
        zeroed
    }
}
