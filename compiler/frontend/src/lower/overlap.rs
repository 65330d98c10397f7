//! Fields of different variants, which may share only some of their bytes. Neither the IR's copy
//! nor the library's routines allow for that.

use crosspas_ir::Value;

use super::emitter::Emitter;
use crate::tree::*;

/// The variants that the path to a place goes through, each with the type of its record.
pub fn variants_of(tree: &Tree, place: &Expression) -> impl Iterator<Item = (TypeId, VariantId)> {
    let path = std::iter::successors(Some(place), |part| match &part.kind {
        ExpressionKind::Field { record: whole, .. }
        | ExpressionKind::Index { array: whole, .. }
        | ExpressionKind::Convert { operand: whole, .. } => Some(whole),
        _ => None,
    });
    path.filter_map(|part| match &part.kind {
        ExpressionKind::Field { record, field } => Some((record.ty, tree[*field].variant?)),
        _ => None,
    })
}

impl Emitter<'_, '_> {
    /// The value of `source`, which has the type `ty`: a copy, if it is a structure that changing
    /// `target` may spoil.
    pub fn apart_from(
        &mut self,
        target: &Expression,
        source: &Expression,
        (value, ty): (Value, TypeId),
    ) -> Value {
        let overlaps = variants_of(self.tree, target).any(|(record, variant)| {
            variants_of(self.tree, source).any(|other| other.0 == record && other.1 != variant)
        });
        if !overlaps || self.symbols.scalar_type(ty).is_some() {
            return value;
        }
        let (copy, size) = (self.temporary_for(ty), self.size_of(ty));
        self.copy_value(copy, value, size, ty);
        copy
    }
}
