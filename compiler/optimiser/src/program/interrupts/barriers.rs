//! Assembly that makes no code, but tells later passes and the back ends of what it names.

use crosspas_ir::{Callee, Function, FunctionId, Module, Op, Piece, Pointee, Type};

use crate::edit::Builder;
use crate::program::Namer;

/// The globals that it names have escaped, and it may call the functions that it names.
pub fn add_barrier(module: &mut Module, names: impl IntoIterator<Item = Pointee>) -> FunctionId {
    // No two have the same number, so a fresh name is soon found.
    let name = Namer::new(module).fresh(format!("__barrier{}", module.functions.len()));
    let mut barrier = Function::barrier(name);
    let pieces = &mut barrier.assembly.as_mut().expect("it is a comment").lines[0].pieces;
    pieces.extend(names.into_iter().map(Piece::Address));
    module.functions.push(barrier)
}

pub fn call_of(barrier: FunctionId) -> Op {
    Op::Call { callee: Callee::Direct(barrier), arguments: Vec::new() }
}

/// Starts a function with a barrier of its own, which so lasts as long as the function does.
pub fn start_with_barrier(module: &mut Module, id: FunctionId, names: Vec<Pointee>) {
    let call = call_of(add_barrier(module, names));
    let body = module.functions[id].body.as_mut().expect("it is defined here");
    let entry = body.entry();
    Builder::at_start(body, entry, |builder| builder.emit(call, Type::Void));
}
