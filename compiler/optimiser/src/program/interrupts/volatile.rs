//! Makes volatile the accesses to memory that other code may use at any moment.

use std::collections::BTreeSet;

use crosspas_ir::{
    Access, Body, CallGraph, Callee, Flow, FunctionId, GlobalId, Linkage, Module, Op, Pointee,
    Table, Type, Value,
};
use rustc_hash::FxHashSet;

use super::addresses::Addresses;
use super::barriers::{add_barrier, call_of, start_with_barrier};
use super::interrupted_by;
use crate::analysis::{Root, operations};
use crate::edit::{Verdict, rewrite};
use crate::pass::Settings;

pub fn protect_shared_memory(
    module: &mut Module,
    settings: &Settings,
    of_library: &Table<GlobalId, bool>,
) {
    let calls = CallGraph::new(module);
    let addresses = Addresses::new(module, &calls, settings, of_library);
    let handlers = Vec::from_iter(module.handlers());
    let shared = addresses.shared_with(&handlers);
    // A handler shares nothing with itself.
    let alone = match handlers[..] {
        [only] => Some((interrupted_by(module, &calls, only), addresses.shared_with(&[]))),
        _ => None,
    };
    let mut work = Vec::new();
    for (id, body) in module.bodies().filter(|&(id, _)| !module.functions[id].library) {
        let shared = match &alone {
            Some((interrupted, with_others)) if !interrupted[id] => with_others,
            _ => &shared,
        };
        let is_shared = |address: Value| {
            body[address].ty == Type::Address
                && addresses.node(id, body, address).is_some_and(|node| shared.has(node))
                && Root::of(body, address) != Root::Fixed
        };
        let order = Flow::order_of(body);
        let found = operations(body, &order).filter(|&it| reaches(module, &body[it].op, is_shared));
        work.push((id, FxHashSet::from_iter(found)));
    }
    work.retain(|(_, found)| !found.is_empty());
    let is_shared =
        |id, body: &Body, slot| addresses.node(id, body, slot).is_some_and(|it| shared.has(it));
    // A function that may call itself keeps its slots on the stack.
    for id in needing_own_frames(module, &calls, is_shared) {
        start_with_barrier(module, id, vec![Pointee::Function(id)]);
    }
    if work.is_empty() {
        return;
    }
    let private = module.globals.iter().filter(|(_, global)| global.linkage == Linkage::Private);
    let globals = private.map(|(id, _)| id).filter(|&id| shared.has_global(id));
    let names = Vec::from_iter(globals.map(|id| Pointee::Global(id, 0)));
    let barrier = add_barrier(module, names);
    for (id, found) in work {
        protect(module.functions[id].body.as_mut().expect("it has operations"), &found, barrier);
    }
}

/// Whether an operation uses shared memory, and nothing else sees to that.
fn reaches(module: &Module, op: &Op, is_shared: impl Fn(Value) -> bool) -> bool {
    match *op {
        Op::Load { address, .. } | Op::Store { address, .. } => {
            !op.is_volatile() && is_shared(address)
        }
        Op::Copy { to, from, .. } => is_shared(to) || is_shared(from),
        Op::Fill { to, .. } => is_shared(to),
        Op::Call { callee: Callee::Direct(callee), ref arguments } => {
            module.functions[callee].library && arguments.iter().copied().any(is_shared)
        }
        _ => false,
    }
}

/// The functions whose slots a handler may use while it, or the code that it interrupts, is in them.
/// A static frame will not do for those: the handler would put back what was there before.
fn needing_own_frames(
    module: &Module,
    calls: &CallGraph,
    is_shared: impl Fn(FunctionId, &Body, Value) -> bool,
) -> BTreeSet<FunctionId> {
    let mut needing = BTreeSet::new();
    for handler in module.handlers().filter(|_| module.target.static_frames) {
        let own = calls.reached_from([handler].into_iter());
        let others = interrupted_by(module, calls, handler);
        for (id, body) in module.bodies().filter(|&(id, _)| own[id] && others[id]) {
            let mut slots = body.values.ids().filter(|&it| matches!(body[it].op, Op::Slot(..)));
            if !module.functions[id].library && slots.any(|slot| is_shared(id, body, slot)) {
                needing.insert(id);
            }
        }
    }
    needing
}

/// Copies, fills and calls of the library cannot be volatile, so they go between barriers.
fn protect(body: &mut Body, found: &FxHashSet<Value>, barrier: FunctionId) {
    let order = Flow::order_of(body);
    rewrite(body, &order, |builder, value| {
        if !found.contains(&value) {
            return Verdict::Keep;
        }
        if let Op::Load { access, .. } | Op::Store { access, .. } = &mut builder.body[value].op {
            *access = Access::Volatile;
            builder.body.loosen(value);
            return Verdict::Keep;
        }
        builder.emit(call_of(barrier), Type::Void);
        builder.body[builder.block].operations.push(value);
        builder.emit(call_of(barrier), Type::Void);
        Verdict::Remove
    });
}
