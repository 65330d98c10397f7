//! Gives each handler a copy of its own of the library's scratch variables.
//!
//! A handler keeps what the interrupted code had in them, starts from their initial values, and
//! puts back what it kept. So `write` in a handler does not add to the string of a `str` that it
//! interrupts, and a call in a handler does not end as if a `goto` were under way.
//!
//! The library's other variables may be shared while the interrupt is masked. Those escape, so that
//! none is cached across the assembly or the volatile store that unmasks it.

use crosspas_ir::{
    Access, CallGraph, Flow, FunctionId, Global, GlobalId, Linkage, Module, Op, Pointee, SlotData,
    Table, Terminator, Type,
};

use super::barriers::start_with_barrier;
use super::interrupted_by;
use super::state::changing_globals;
use crate::edit::Builder;

/// How the symbols start of the variables that hold the progress of one statement, or its outcome.
/// Any other variable of the library is taken to be one for the whole program, and draws a warning.
const SCRATCH: [&str; 13] = [
    "__conversions.",
    "__cromemcoresults.",
    "__files.cursor",
    "__files.inmemory",
    "__files.lastmishap",
    "__files.limit",
    "__files.tolerant",
    "__jumps.",
    "__lifetimes.handed",
    "__numerals.blanksign",
    "__numerals.doublemarks",
    "__numerals.exponentmark",
    "__platform.opening",
];

pub fn is_scratch(global: &Global) -> bool {
    SCRATCH.iter().any(|start| global.name.starts_with(start))
}

pub fn preserve_in_handlers(module: &mut Module, of_library: &Table<GlobalId, bool>) {
    let handlers = Vec::from_iter(module.handlers());
    if handlers.is_empty() {
        return;
    }
    let (calls, changing) = (CallGraph::new(module), changing_globals(module));
    let at_risk = |&handler: &FunctionId| {
        let own = named_by(module, &calls.reached_from([handler].into_iter()));
        let others = named_by(module, &interrupted_by(module, &calls, handler));
        let both = module.globals.ids().filter(|&id| own[id] && others[id] && changing[id]);
        Vec::from_iter(both.filter(|&id| of_library[id] && !module.globals[id].local))
    };
    let all = Vec::from_iter(handlers.iter().map(at_risk));
    for (handler, globals) in handlers.into_iter().zip(all) {
        let (scratch, lasting): (Vec<_>, Vec<_>) =
            globals.into_iter().partition(|&id| is_scratch(&module.globals[id]));
        scratch.into_iter().for_each(|global| preserve(module, handler, global));
        let private = lasting.into_iter().filter(|&id| {
            let global = &module.globals[id];
            global.linkage == Linkage::Private && !global.constant
        });
        let names = Vec::from_iter(private.map(|id| Pointee::Global(id, 0)));
        if !names.is_empty() {
            start_with_barrier(module, handler, names);
        }
    }
}

/// The globals that some functions name. Code in other objects may name any that is exported.
fn named_by(module: &Module, functions: &Table<FunctionId, bool>) -> Table<GlobalId, bool> {
    let mut named = module.globals.table(false);
    let mut is_open = false;
    for (id, function) in module.functions.iter().filter(|&(id, _)| functions[id]) {
        is_open |= function.linkage == Linkage::Imported && !function.library;
        module.for_each_reference(Pointee::Function(id), |pointee| {
            if let Pointee::Global(global, _) = pointee {
                named[global] = true;
            }
        });
    }
    // Without its main program, the module is interrupted in code that it does not call.
    is_open |= module.function_named(Module::MAIN).is_none();
    for (id, global) in module.globals.iter() {
        named[id] |= is_open && global.linkage == Linkage::Exported;
    }
    named
}

fn preserve(module: &mut Module, handler: FunctionId, global: GlobalId) {
    let Global { size, alignment, ref initialiser, .. } = module.globals[global];
    let body = module.functions[handler].body.as_mut().expect("it is defined here");
    let slot = body.slots.push(SlotData { name: None, size, alignment });
    let [variable, kept] =
        [Op::Global(global, 0), Op::Slot(slot, 0)].map(|op| body.constant(op, Type::Address));
    let aligned = alignment == module.target.alignment;
    let size = body.integer(module.target.address_type(), size.into());
    for block in Flow::order_of(body) {
        if let Terminator::Return(_) = body[block].terminator {
            let restore = Op::Copy { to: variable, from: kept, size, aligned };
            Builder::at_end(body, block).emit(restore, Type::Void);
        }
    }
    let entry = body.entry();
    Builder::at_start(body, entry, |builder| {
        builder.emit(Op::Copy { to: kept, from: variable, size, aligned }, Type::Void);
        for (offset, &byte) in initialiser.iter().flat_map(|data| &data.bytes).enumerate() {
            let address = builder.displace(&module.target, variable, offset as i64);
            let byte = builder.body.integer(Type::I8, byte.into());
            builder.store(address, byte, Access::Untyped);
        }
    });
}
