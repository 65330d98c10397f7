//! Whether machine code or a chip may have the address of a structure, and so change it at any moment.
//!
//! The answer is for the whole program. Where it is too cautious, the optimiser, which follows each
//! address, can still remove the copy of a parameter.

use super::aliasing::Aliasing;
use super::boundary::Boundary;
use super::expression::is_place;
use super::survey::Survey;
use crate::tree::*;

pub fn structures_get_out(survey: &Survey, boundary: &Boundary, aliasing: &Aliasing) -> bool {
    let tree = aliasing.tree;
    let is_reference = |id: VariableId| tree[id].storage == Storage::Reference;
    let is_number = |ty: TypeId| matches!(tree[ty].kind, TypeKind::Ordinal { .. } | TypeKind::Real);
    let is_address = |ty: TypeId| {
        aliasing.makeups[ty].has_pointer || matches!(tree[ty].kind, TypeKind::Routine(_))
    };

    let shared = tree.variables().filter(|&id| boundary.shares(&tree[id].storage));
    let mut named = shared.chain(survey.in_assembly.iter().copied());

    let called = survey.routines.values().flat_map(|activity| &activity.calls);
    let foreign = called.chain(&survey.passed).filter(|id| !survey.routines.contains_key(id));
    let mut signatures = foreign.map(|&id| &tree[id].signature);

    named.any(|id| is_reference(id) || !is_number(tree[id].ty))
        || signatures.any(|Signature { parameters, result }| {
            parameters.iter().any(|&id| is_reference(id) || is_address(tree[id].ty))
                || result.is_some_and(is_address)
        })
        || survey.expressions.iter().any(|expression| may_reach_a_chip(aliasing, expression))
}

fn may_reach_a_chip(aliasing: &Aliasing, expression: &Expression) -> bool {
    let tree = aliasing.tree;
    let has_pointer = |it: &Expression| aliasing.makeups[it.ty].has_pointer;
    let is_untagged = |variant: VariantId| tree[variant].tag.is_none();
    match &expression.kind {
        ExpressionKind::Convert { operand, .. } => has_pointer(operand) && !has_pointer(expression),
        ExpressionKind::Field { field, .. }
            if has_pointer(expression) && tree[*field].variant.is_some_and(is_untagged) =>
        {
            true
        }
        _ if is_place(expression) && has_pointer(expression) => {
            aliasing.caution(expression).is_volatile()
        }
        // The caller copies any other structure that is volatile.
        ExpressionKind::Dereference(_) => aliasing.reach(expression).suits_blocks(),
        _ => false,
    }
}
