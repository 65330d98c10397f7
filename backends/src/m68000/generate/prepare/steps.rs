//! Delays the step of a loop variable until the old value is no longer needed, so that both can
//! have one register.

use crosspas_ir::{BinaryOp, Body, Op, Terminator, Value};

pub fn delay(body: &mut Body) {
    let mut waiting = body.values.table(false);
    for block in body.blocks.ids() {
        let mut steps = Vec::new();
        let mut order = Vec::new();
        for value in std::mem::take(&mut body[block].operations) {
            if is_step(body, value) {
                waiting[value] = true;
                steps.push(value);
                continue;
            }
            body[value].op.for_each_operand(|operand| {
                if std::mem::take(&mut waiting[operand]) {
                    order.push(operand);
                }
            });
            order.push(value);
        }
        steps.retain(|&step| std::mem::take(&mut waiting[step]));
        // What a branch tests comes last if it can, so that it leaves the flags, or makes a `dbra`.
        let tested = match body[block].terminator {
            Terminator::Branch { test, .. } => Some(test.left),
            _ => None,
        };
        steps.sort_by_key(|&step| Some(step) == tested);
        let last = order.pop_if(|last| Some(*last) == tested && can_follow(body, *last, &steps));
        order.extend(steps.into_iter().chain(last));
        body[block].operations = order;
    }
}

/// Whether a value is plain arithmetic that needs nothing which these steps would overwrite.
fn can_follow(body: &Body, value: Value, steps: &[Value]) -> bool {
    let Op::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::And, left, right) =
        body[value].op
    else {
        return false;
    };
    let mut needed = false;
    for &step in steps {
        body[step].op.for_each_operand(|start| {
            needed |= body[start].op == Op::Parameter && [left, right].contains(&start)
        });
    }
    !needed
}

/// Whether a value is a block parameter plus a constant.
fn is_step(body: &Body, value: Value) -> bool {
    let (Op::Binary(BinaryOp::Add | BinaryOp::Subtract, start, step) | Op::Offset(start, step)) =
        body[value].op
    else {
        return false;
    };
    body[start].op == Op::Parameter && body[step].op.is_constant()
}
