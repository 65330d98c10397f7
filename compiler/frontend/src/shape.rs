//! Numbers that types and headings of one structure share, whatever their names, so that modules
//! which were compiled apart can be compared.

use rustc_hash::FxHashMap;

use crate::tree::*;

/// FNV-1a, since objects that are kept must go on agreeing.
pub fn digest(numbers: impl IntoIterator<Item = u64>) -> u64 {
    let bytes = numbers.into_iter().flat_map(u64::to_le_bytes);
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

pub struct Shapes<'a> {
    tree: &'a Tree,
    /// By type, and by whether it was reached through a pointer.
    known: FxHashMap<(TypeId, bool), u64>,
}

impl<'a> Shapes<'a> {
    pub fn new(tree: &'a Tree) -> Shapes<'a> {
        Shapes { tree, known: FxHashMap::default() }
    }

    pub fn of_signature(&mut self, signature: &Signature) -> u64 {
        let result = signature.result.map_or(0, |ty| self.of_type(ty, false));
        digest(signature.parameters.iter().map(|&it| self.of_variable(it)).chain([result]))
    }

    pub fn of_variable(&mut self, variable: VariableId) -> u64 {
        let Variable { ty, storage, .. } = &self.tree[variable];
        digest([self.of_type(*ty, false), (*storage == Storage::Reference).into()])
    }

    /// As part of the shape of a pointer to the type.
    pub fn of_target(&mut self, ty: TypeId) -> u64 {
        self.of_type(ty, true)
    }

    /// Only one pointer is followed, because a type may lead back to itself. Objects hold these
    /// numbers, so the one that tells each kind of type from the others must not change.
    fn of_type(&mut self, ty: TypeId, is_target: bool) -> u64 {
        if let Some(&shape) = self.known.get(&(ty, is_target)) {
            return shape;
        }
        let tree = self.tree;
        let mut inner = |ty| self.of_type(ty, is_target);
        let parts = match &tree[ty].kind {
            TypeKind::Error | TypeKind::Real => vec![1],
            &TypeKind::Pointer(Some(target)) if !is_target => vec![2, self.of_type(target, true)],
            TypeKind::Pointer(_) => vec![2],
            TypeKind::Ordinal { class, bounds } => {
                vec![3, class_number(*class), bounds.low as u64, bounds.high as u64]
            }
            &(TypeKind::Array { index, element }
            | TypeKind::ConformantArray { index, element, .. }) => {
                vec![4, inner(index), inner(element)]
            }
            &TypeKind::Set { element } => vec![5, inner(element)],
            &TypeKind::File { element } => vec![6, inner(element)],
            TypeKind::Record { fields } => {
                fields.iter().flat_map(|&it| [tree[it].offset.into(), inner(tree[it].ty)]).collect()
            }
            TypeKind::Routine(signature) => vec![7, self.of_signature(signature)],
        };
        let shape = digest(parts.into_iter().chain([tree[ty].size.into()]));
        self.known.insert((ty, is_target), shape);
        shape
    }
}

fn class_number(class: OrdinalClass) -> u64 {
    match class {
        OrdinalClass::Integer => 0,
        OrdinalClass::Char => 1,
        OrdinalClass::Boolean => 2,
        OrdinalClass::Enumeration(_) => 3,
    }
}
