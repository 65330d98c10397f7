//! Verifies that a body holds nothing that the back ends do not handle.

use super::{Flaw, Site};
use crate::{BinaryOp, Body, Flow, Op, Terminator, Value};

pub(super) fn check(body: &Body) -> Result<(), Flaw> {
    let all_reached = Flow::order_of(body).len() == body.blocks.len();
    Site::Body.require(all_reached, "an unreachable block is left after legalising")?;
    let is_real = |value: Value| body[value].ty.is_float();
    for (block, data) in body.blocks.iter() {
        let mut has_real = data.parameters.iter().copied().any(is_real);
        Site::Parameters(block).require(!has_real, LEFT)?;
        for &value in &data.operations {
            body[value].op.for_each_operand(|operand| has_real |= is_real(operand));
            let is_legal = !has_real && !is_real(value) && is_legal(&body[value].op);
            Site::Operation(block, value).require(is_legal, LEFT)?;
        }
        data.terminator.for_each_operand(|operand| has_real |= is_real(operand));
        let is_switch = matches!(data.terminator, Terminator::Switch { .. });
        Site::Terminator(block).require(!has_real && !is_switch, LEFT)?;
    }
    Ok(())
}

const LEFT: &str = "this is left after legalising";

fn is_legal(op: &Op) -> bool {
    match op {
        Op::Checked(op, ..) => matches!(op, BinaryOp::Add | BinaryOp::Subtract),
        Op::Assume(..) | Op::Binary(BinaryOp::Modulo, ..) => false,
        _ => true,
    }
}
