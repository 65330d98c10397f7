//! What each type is made of, at any depth, as far as that bears on how its variables are accessed.

use std::ops::Index;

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
