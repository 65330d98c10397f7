//! Brings IR 1 up to date. It takes whatever a pointer or a `var` parameter leads to for ordinary
//! memory, although another module may have pointed it at a chip.

use crosspas_ir::{Access, Body, Callee, Function, FunctionId, Module, Op, Table, Type, Value};

/// IR 1 calls every access through a pointer untyped if other modules can set that pointer. Those
/// become volatile, and copies, fills and calls of the library with such a pointer go between barriers.
pub fn distrust_pointers(module: &mut Module) {
    let is_library: Table<FunctionId, bool> =
        module.functions.items().iter().map(|function| function.library).collect();
    let barrier = module.functions.push(Function::barrier("..barrier".into()));
    for (_, body) in module.bodies_mut() {
        for block in body.blocks.ids().collect::<Vec<_>>() {
            for value in std::mem::take(&mut body[block].operations) {
                let mut uses_pointer = false;
                body[value].op.for_each_operand(|it| uses_pointer |= is_unnamed(body, it));
                let is_bulk = match body[value].op {
                    Op::Copy { .. } | Op::Fill { .. } => true,
                    Op::Call { callee: Callee::Direct(callee), .. } => is_library[callee],
                    _ => false,
                };
                let fence = |body: &mut Body| {
                    if is_bulk && uses_pointer {
                        let call =
                            Op::Call { callee: Callee::Direct(barrier), arguments: Vec::new() };
                        body.append(block, call, Type::Void, body[value].place);
                    }
                };
                fence(body);
                body[block].operations.push(value);
                fence(body);
                make_volatile(body, value);
            }
        }
    }
}

/// An access with an index that varies is taken to be in an array.
fn make_volatile(body: &mut Body, value: Value) {
    if let Op::Load { address, access } | Op::Store { address, access, .. } = body[value].op
        && access != Access::Typed
        && is_unnamed(body, address)
    {
        if let Op::Load { access, .. } | Op::Store { access, .. } = &mut body[value].op {
            *access = Access::Volatile;
        }
        let varies = |step: Value| matches!(body[step].op, Op::Offset(_, by) if body.as_integer(by).is_none());
        if steps(body, address).any(varies) {
            body.loosen(value);
        }
    }
}

/// Whether a value is an address that is not plainly within a global or a slot.
fn is_unnamed(body: &Body, value: Value) -> bool {
    body[value].ty == Type::Address
        && !steps(body, value).any(|step| matches!(body[step].op, Op::Global(..) | Op::Slot(..)))
}

/// An address, and each that it is an offset from.
fn steps(body: &Body, address: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(Some(address), |&step| match body[step].op {
        Op::Offset(base, _) => Some(base),
        _ => None,
    })
}
