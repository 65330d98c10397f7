//! Passes that need the whole program.

mod accesses;
mod early_exit;
mod globals;
mod inline;
mod interrupts;
mod library;
mod localise;
mod planes;
mod shrink;
mod signatures;
mod split_globals;
mod tables;

use crosspas_ir::{CallGraph, Flow, FunctionId, Linkage, Module, Value};
use rustc_hash::FxHashSet;

pub use accesses::Accesses;
pub use early_exit::inline_early_exits;
pub use globals::simplify_globals;
pub use inline::Inliner;
pub use interrupts::{Clash, find_clashes, share_with_handlers};
pub use library::{call_library_for_arithmetic, import_library, roots};
pub use localise::localise_globals;
pub use planes::split_into_planes;
pub use shrink::shrink;
pub use signatures::specialise_signatures;
pub use split_globals::split_globals;
pub use tables::tabulate;

use crate::edit::{Builder, Verdict, rewrite};
use crate::pass::Settings;

pub fn prune(module: &mut Module, _: &Settings) {
    module.remove_unreached();
}

/// Whether every call of a function is in sight, and its signature may change.
pub fn is_private(module: &Module, settings: &Settings, calls: &CallGraph, id: FunctionId) -> bool {
    let function = &module.functions[id];
    function.linkage == Linkage::Private
        && function.body.is_some()
        && !calls.address_taken[id]
        && settings.optimises(function)
}

/// Offers each operation of the program in turn.
fn rewrite_program(
    module: &mut Module,
    mut visit: impl FnMut(FunctionId, &mut Builder, Value) -> Verdict,
) {
    for (id, body) in module.bodies_mut() {
        let order = Flow::order_of(body);
        rewrite(body, &order, |builder, value| visit(id, builder, value));
    }
}

/// Hands out names that no symbol of a module has.
struct Namer(FxHashSet<String>);

impl Namer {
    fn new(module: &Module) -> Namer {
        let functions = module.functions.items().iter().map(|function| &function.name);
        let globals = module.globals.items().iter().map(|global| &global.name);
        Namer(functions.chain(globals).cloned().collect())
    }

    fn fresh(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}
