//! Direct calls, and how often they may run.

use crosspas_ir::{Block, Body, CallGraph, Callee, FunctionId, Module, Op, Table, Value};

use super::{Shape, operations};

/// The function that an operation calls by name.
pub fn callee(body: &Body, operation: Value) -> Option<FunctionId> {
    match body[operation].op {
        Op::Call { callee: Callee::Direct(id), .. } => Some(id),
        _ => None,
    }
}

pub fn callees(body: &Body, blocks: &[Block]) -> impl Iterator<Item = FunctionId> {
    operations(body, blocks).filter_map(|operation| callee(body, operation))
}

/// How many loops, at most, are running when each function is called. Recursion counts as one.
pub fn heats(module: &Module, calls: &CallGraph) -> Table<FunctionId, u32> {
    let mut heats = module.functions.table(0);
    for &id in calls.components.iter().rev().flatten() {
        heats[id] += u32::from(calls.is_recursive(id));
        let Some(body) = &module.functions[id].body else { continue };
        let shape = Shape::new(body);
        for &block in &shape.flow.order {
            for callee in callees(body, &[block]).filter(|&it| !calls.same_component(id, it)) {
                heats[callee] = heats[callee].max(heats[id] + shape.loops.depth(block));
            }
        }
    }
    heats
}
