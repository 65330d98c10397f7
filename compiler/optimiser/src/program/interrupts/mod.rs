//! What follows from code that may run at any moment: a handler, machine code that may be one, or
//! a chip that has been given an address.

mod addresses;
mod barriers;
mod clashes;
mod scratch;
mod state;
mod volatile;

use crosspas_ir::{CallGraph, FunctionId, GlobalId, Linkage, Module, Table};
use rustc_hash::FxHashSet;

pub use clashes::{Clash, find_clashes};

use crate::Library;
use crate::pass::Settings;

pub fn share_with_handlers(module: &mut Module, settings: &Settings) {
    let of_library = library_globals(module, settings.library);
    volatile::protect_shared_memory(module, settings, &of_library);
    if *settings.linking != Library::Imported {
        scratch::preserve_in_handlers(module, &of_library);
    }
}

fn library_globals(module: &Module, library: &Module) -> Table<GlobalId, bool> {
    let names: FxHashSet<_> = library.globals.items().iter().map(|it| &it.name).collect();
    module.globals.items().iter().map(|global| names.contains(&global.name)).collect()
}

/// The functions that may be running when a handler starts, other than for that handler.
fn interrupted_by(
    module: &Module,
    calls: &CallGraph,
    handler: FunctionId,
) -> Table<FunctionId, bool> {
    let is_start = |&id: &FunctionId| {
        let function = &module.functions[id];
        function.linkage == Linkage::Exported || function.is_handler() || calls.address_taken[id]
    };
    calls.reached_from(module.functions.ids().filter(|&id| id != handler).filter(is_start))
}
