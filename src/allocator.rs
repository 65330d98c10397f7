//! Gives a program that was merged from parts the simplest allocator that will do. Each part had to
//! ask for the general one, whose block sizes suit the others too.

use crosspas_ir::{Callee, FunctionId, Module, Op};

/// `program` must hold all the Pascal, and none of the run-time library.
pub fn simplify(program: &mut Module) {
    let Some(allocate) = program.function_named("__heap.allocate") else { return };
    let Some(release) = program.function_named("__heap.release") else {
        program.functions[allocate].name = "__heap.extend".to_owned();
        return;
    };
    let sizes = [block_sizes(program, allocate), block_sizes(program, release)].concat();
    if sizes.iter().any(|size| size.is_none() || *size != sizes[0]) {
        return;
    }
    program.functions[allocate].name = "__heap.reuse".to_owned();
    program.functions[release].name = "__heap.recycle".to_owned();
    program.functions[release].signature.parameters.pop();
    for body in program.functions.items_mut().iter_mut().filter_map(|it| it.body.as_mut()) {
        for value in body.values.items_mut() {
            if let Op::Call { callee: Callee::Direct(callee), arguments } = &mut value.op
                && *callee == release
            {
                arguments.pop();
            }
        }
    }
}

/// The last argument of each call of a routine, where it is a constant.
fn block_sizes(program: &Module, routine: FunctionId) -> Vec<Option<i64>> {
    let mut sizes = Vec::new();
    for body in program.functions.items().iter().filter_map(|function| function.body.as_ref()) {
        for value in body.values.items() {
            if let Op::Call { callee: Callee::Direct(callee), arguments } = &value.op
                && *callee == routine
            {
                sizes.push(arguments.last().and_then(|&size| body.as_integer(size)));
            }
        }
    }
    sizes
}
