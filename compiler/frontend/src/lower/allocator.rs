//! Gives a program that was merged from parts the simplest allocator that will do. Each part had to
//! ask for the general one.

use crosspas_ir::{Body, Callee, FunctionId, Module, Op, Value};

use super::heap::Heap;

/// `program` must hold all the Pascal, and none of the run-time library.
pub fn choose_allocator(program: &mut Module) {
    let [allocate, release] =
        ["__heap.allocate", "__heap.release"].map(|name| program.function_named(name));
    let routines = Vec::from_iter(allocate.into_iter().chain(release));
    let heap = match release {
        None => Heap::Growing,
        Some(_) if has_one_size(program, &routines) => Heap::Uniform,
        Some(_) => Heap::Mixed,
    };
    let target = program.target;
    for body in program.functions.items_mut().iter_mut().filter_map(|it| it.body.as_mut()) {
        for (call, routine, bytes) in calls(body, &routines) {
            let Some(bytes) = bytes else { continue };
            let size = body.integer(target.address_type(), heap.block_size(&target, bytes).into());
            if let Op::Call { arguments, .. } = &mut body.values[call].op {
                let needs_size = Some(routine) != release || !matches!(heap, Heap::Uniform);
                arguments.pop();
                arguments.extend(needs_size.then_some(size));
            }
        }
    }
    let simpler = match heap {
        Heap::Growing => "__heap.extend",
        Heap::Uniform => "__heap.reuse",
        Heap::Mixed | Heap::Undecided => return,
    };
    if let Some(allocate) = allocate {
        program.functions[allocate].name = simpler.to_owned();
    }
    if let Some(release) = release {
        program.functions[release].name = "__heap.recycle".to_owned();
        program.functions[release].signature.parameters.pop();
    }
}

fn has_one_size(program: &Module, routines: &[FunctionId]) -> bool {
    let bodies = program.functions.items().iter().filter_map(|function| function.body.as_ref());
    let sizes: Vec<_> = (bodies.flat_map(|body| calls(body, routines)))
        .map(|(.., bytes)| Some(Heap::Uniform.block_size(&program.target, bytes?)))
        .collect();
    sizes.iter().all(|size| size.is_some() && *size == sizes[0])
}

/// Each call of one of the routines, with its last argument where that is a constant.
fn calls(body: &Body, routines: &[FunctionId]) -> Vec<(Value, FunctionId, Option<u32>)> {
    let found = body.values.iter().filter_map(|(call, data)| match &data.op {
        Op::Call { callee: Callee::Direct(callee), arguments } if routines.contains(callee) => {
            let bytes = arguments.last().and_then(|&size| body.as_integer(size));
            Some((call, *callee, bytes.map(|bytes| bytes as u32)))
        }
        _ => None,
    });
    found.collect()
}
