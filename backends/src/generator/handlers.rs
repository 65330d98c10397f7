//! What an interrupt handler must preserve on any CPU.

use std::collections::BTreeSet;

use crosspas_ir::{CallGraph, FunctionId, GlobalId, Module, Pointee};

/// The globals that hold variables of the routines that a handler may call. The interrupted code
/// may be in one of those routines.
pub fn locals_of_callees(module: &Module, calls: &CallGraph, handler: FunctionId) -> Vec<GlobalId> {
    let reached = calls.reached_from([handler].into_iter());
    let mut globals = BTreeSet::new();
    for id in reached.ids().filter(|&id| reached[id]) {
        module.for_each_reference(Pointee::Function(id), |named| match named {
            Pointee::Global(global, _) if module.globals[global].local => {
                globals.insert(global);
            }
            _ => {}
        });
    }
    globals.into_iter().collect()
}
