//! What lowering must know of the code that may run at any moment: handlers and machine code.

use std::collections::BTreeMap;
use std::iter::successors;

use rustc_hash::FxHashSet;

use super::aliasing::Aliasing;
use super::boundary::Boundary;
use super::expression::is_place;
use super::plan::{Callers, Target};
use super::survey::Survey;
use crate::tree::*;

/// The routines that a handler may call. Their variables must be reached by address, since a handler
/// restores a routine's globals.
pub fn frames_in_handlers(tree: &Tree, survey: &Survey, callers: &Callers) -> FxHashSet<RoutineId> {
    let mut callees: BTreeMap<Target, Vec<Target>> = BTreeMap::new();
    for (&callee, from) in callers {
        from.iter().for_each(|&caller| callees.entry(caller).or_default().push(callee));
    }
    let handlers = survey.routines.keys().filter(|&&id| tree[id].calling == Calling::Interrupt);
    let (mut work, mut reached) =
        (Vec::from_iter(handlers.copied().map(Some)), FxHashSet::default());
    while let Some(target) = work.pop() {
        if reached.insert(target) {
            work.extend(callees.get(&target).into_iter().flatten());
        }
    }
    reached.into_iter().flatten().collect()
}

/// The routines whose nested routines machine code may be given, and may call at any moment.
pub fn frames_called_back(tree: &Tree, survey: &Survey) -> FxHashSet<RoutineId> {
    let is_routine = |&id: &VariableId| matches!(tree[tree[id].ty].kind, TypeKind::Routine(_));
    let gets_out = foreign_signatures(tree, survey).any(|it| it.parameters.iter().any(is_routine));
    let passed = survey.passed.iter().filter(|_| gets_out);
    passed.flat_map(|&id| successors(tree[id].parent, |&outer| tree[outer].parent)).collect()
}

fn foreign_signatures<'a>(tree: &'a Tree, survey: &Survey) -> impl Iterator<Item = &'a Signature> {
    let called = survey.routines.values().flat_map(|activity| &activity.calls);
    let foreign = called.chain(&survey.passed).filter(|id| !survey.routines.contains_key(id));
    foreign.map(|&id| &tree[id].signature)
}

/// Whether machine code or a chip may have the address of a structure, and so change it at any moment.
///
/// The answer is for the whole program. Where it is too cautious, the optimiser, which follows each
/// address, can still remove the copy of a parameter.
pub fn structures_get_out(survey: &Survey, boundary: &Boundary, aliasing: &Aliasing) -> bool {
    let tree = aliasing.tree;
    let is_reference = |id: VariableId| tree[id].storage == Storage::Reference;
    let is_number = |ty: TypeId| matches!(tree[ty].kind, TypeKind::Ordinal { .. } | TypeKind::Real);
    let is_address = |ty: TypeId| {
        aliasing.makeups[ty].has_pointer || matches!(tree[ty].kind, TypeKind::Routine(_))
    };

    let shared = tree.variables().filter(|&id| boundary.shares(&tree[id].storage));
    let mut named = shared.chain(survey.in_assembly.iter().copied());

    named.any(|id| is_reference(id) || !is_number(tree[id].ty))
        || foreign_signatures(tree, survey).any(|Signature { parameters, result }| {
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
