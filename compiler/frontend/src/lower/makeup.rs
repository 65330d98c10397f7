//! What each type is made of, at any depth, as far as that bears on how its variables are accessed.

use std::ops::Index;

use rustc_hash::FxHashSet;

use crate::shape::Shapes;
use crate::tree::{Holder, Tree, TypeId, TypeKind};

/// A set of more bytes than this is held in memory, like an array.
const LARGEST_SCALAR_SET: u32 = 4;

/// What a pointer points to. Types of one structure share a number, since a Motorola subprogram
/// and its program each declare their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pointee {
    /// That of the type `pointer`.
    Anything,
    Shaped(u64),
}

#[derive(Clone, Copy, Default)]
pub struct Makeup {
    pub has_pointer: bool,
    pub has_array: bool,
    pub has_volatile: bool,
    /// The structure of the type itself, as a pointer to it would see it.
    shape: u64,
}

pub struct Makeups<'a> {
    tree: &'a Tree,
    all: Vec<Option<Makeup>>,
}

impl<'a> Makeups<'a> {
    pub fn new(tree: &'a Tree) -> Makeups<'a> {
        let mut makeups = Makeups { tree, all: tree.types().map(|_| None).collect() };
        let mut shapes = Shapes::new(tree);
        tree.types().for_each(|ty| _ = makeups.find(ty, &mut shapes));
        makeups
    }

    fn find(&mut self, ty: TypeId, shapes: &mut Shapes) -> Makeup {
        if let Some(known) = self.all[ty.index()] {
            return known;
        }
        let own = &self.tree[ty];
        let mut makeup = Makeup { shape: shapes.of_target(ty), ..Makeup::default() };
        match own.kind {
            TypeKind::Pointer(_) => makeup.has_pointer = true,
            TypeKind::Array { .. } | TypeKind::ConformantArray { .. } => makeup.has_array = true,
            TypeKind::Set { .. } => makeup.has_array = own.size > LARGEST_SCALAR_SET,
            _ => {}
        }
        for (holder, component) in components(self.tree, ty) {
            let inner = self.find(component, shapes);
            makeup.has_pointer |= inner.has_pointer;
            makeup.has_array |= inner.has_array;
            makeup.has_volatile |= inner.has_volatile || self.tree.is_volatile(holder);
        }
        *self.all[ty.index()].insert(makeup)
    }

    /// What a pointer to a variable of this type points to.
    pub fn as_pointee(&self, ty: TypeId) -> Pointee {
        Pointee::Shaped(self[ty].shape)
    }

    /// Whether a variable of one type can be used as the other without changing what any pointer in
    /// it points to. Shapes do not tell that, since they take all pointers in a target for the same.
    pub fn are_alike(&self, one: TypeId, other: TypeId) -> bool {
        match (&self.tree[one].kind, &self.tree[other].kind) {
            (TypeKind::Pointer(first), TypeKind::Pointer(second)) => first == second,
            _ => one == other || !self[one].has_pointer && self[one].shape == self[other].shape,
        }
    }

    pub fn pointee(&self, pointer: TypeId) -> Pointee {
        self.tree.element(pointer).map_or(Pointee::Anything, |target| self.as_pointee(target))
    }
}

impl Index<TypeId> for Makeups<'_> {
    type Output = Makeup;

    fn index(&self, ty: TypeId) -> &Makeup {
        self.all[ty.index()].as_ref().expect("`new` has been through every type")
    }
}

/// The pointer types among a type and its components at any depth, each once.
pub fn pointers_within(tree: &Tree, ty: TypeId) -> impl Iterator<Item = TypeId> {
    let (mut seen, mut work) = (FxHashSet::default(), vec![ty]);
    let all = std::iter::from_fn(move || {
        let ty = work.pop()?;
        let inner = components(tree, ty).into_iter().map(|(_, component)| component);
        work.extend(inner.filter(|&component| seen.insert(component)));
        Some(ty)
    });
    all.filter(|&ty| matches!(tree[ty].kind, TypeKind::Pointer(_)))
}

/// The fields of a record, or the element of an array.
pub fn components(tree: &Tree, ty: TypeId) -> Vec<(Holder, TypeId)> {
    match &tree[ty].kind {
        TypeKind::Record { fields } => {
            fields.iter().map(|&field| (Holder::Field(field), tree[field].ty)).collect()
        }
        TypeKind::Array { element, .. } | TypeKind::ConformantArray { element, .. } => {
            vec![(Holder::Component(ty), *element)]
        }
        _ => Vec::new(),
    }
}
