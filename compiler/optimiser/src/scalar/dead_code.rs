//! Removes the operations and block parameters that no effect depends on.

use crosspas_ir::{Body, Flow, Op, Value};

use crate::edit::{compact, remove_parameters};
use crate::pass::Context;

pub fn remove_dead_code(body: &mut Body, _: &Context) -> bool {
    let order = Flow::order_of(body);
    let mut incoming = body.blocks.table(Vec::new());
    let mut positions = body.values.table(None);
    let mut work: Vec<Value> = body.parameters().to_vec();
    for &block in &order {
        for (index, &parameter) in body[block].parameters.iter().enumerate() {
            positions[parameter] = Some((block, index));
        }
        work.extend(body[block].operations.iter().filter(|&&value| {
            body[value].op.has_effect() && !matches!(body[value].op, Op::Assume(..))
        }));
        body[block].terminator.for_each_own_operand(|operand| work.push(operand));
        body[block].terminator.edges().for_each(|edge| incoming[edge.block].push(edge));
    }
    let mut live = body.values.table(false);
    let mut count = 0;
    while let Some(value) = work.pop() {
        if std::mem::replace(&mut live[value], true) {
            continue;
        }
        count += 1;
        match positions[value] {
            Some((block, index)) => {
                work.extend(incoming[block].iter().map(|edge| edge.arguments[index]));
            }
            None => body[value].op.for_each_operand(|operand| work.push(operand)),
        }
    }

    let mut changed = remove_parameters(body, &order, |parameter| !live[parameter]);
    for &block in &order {
        let operations = &mut body.blocks[block].operations;
        let before = operations.len();
        operations.retain(|&value| match body.values[value].op {
            Op::Assume(subject, _) => live[subject],
            _ => live[value],
        });
        changed |= operations.len() != before;
    }
    if body.values.len() > 2 * count + 32 {
        compact(body);
    }
    changed
}
