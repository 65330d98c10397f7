//! Computes the address of an array element again after a recursive call, which is cheaper than
//! saving it across the call.

use crosspas_ir::{BinaryOp, Body, Conversion, Op, Value};
use rustc_hash::FxHashMap;

use crate::analysis::{Root, Shape, defining_blocks};
use crate::edit::{Builder, Verdict, rewrite};
use crate::pass::Context;

const MOST_OPERATIONS: u32 = 4;

pub fn recompute_addresses(body: &mut Body, context: &Context) -> bool {
    if !context.calls.is_recursive(context.function) {
        return false;
    }
    let shape = Shape::new(body);
    let homes = defining_blocks(body, &shape.flow.order);
    let count = body.values.len();
    // The calls so far, and for each value how many there were before it.
    let mut calls = Vec::new();
    let mut ages = body.values.table(0);
    let mut copies = FxHashMap::default();
    rewrite(body, &shape.flow.order, |builder, value| {
        ages[value] = calls.len();
        if context.may_recurse(&builder.body[value].op) {
            calls.push(builder.block);
            copies.clear();
        } else if let Op::Load { address, .. } | Op::Store { address, .. } = builder.body[value].op
            && let (Some(home), Some(&call)) = (homes[address], calls[ages[address]..].last())
            && shape.dominators.dominates(home, call)
            && matches!(Root::of(builder.body, address), Root::Global(_))
            && cost(builder.body, address, MOST_OPERATIONS).is_some()
        {
            let copy =
                *copies.entry((builder.block, address)).or_insert_with(|| copy(builder, address));
            builder.map_operands_of(value, |_, used| if used == address { copy } else { used });
        }
        Verdict::Keep
    });
    body.values.len() != count
}

/// What is left of `budget` after computing a value from parameters and constants alone.
fn cost(body: &Body, value: Value, budget: u32) -> Option<u32> {
    match body[value].op {
        Op::Convert(Conversion::Extend(_), narrow) => cost(body, narrow, budget),
        Op::Offset(left, right)
        | Op::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::ShiftLeft, left, right) => {
            cost(body, right, cost(body, left, budget.checked_sub(1)?)?)
        }
        Op::Parameter => Some(budget),
        ref op => op.is_constant().then_some(budget),
    }
}

fn copy(builder: &mut Builder, value: Value) -> Value {
    let op = &builder.body[value].op;
    if op.is_constant() || *op == Op::Parameter { value } else { builder.repeat(value, copy) }
}
