//! Delays the step of a loop variable until the old value is no longer needed, so that both can
//! have one register.

use crosspas_ir::{BinaryOp, Body, Op, Value};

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
        order.extend(steps.into_iter().filter(|&step| std::mem::take(&mut waiting[step])));
        body[block].operations = order;
    }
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
