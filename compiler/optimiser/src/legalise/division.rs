//! Puts a quotient next to the remainder of the same operands, so that one division gives both.

use crosspas_ir::{BinaryOp, Block, Body, Dominators, Flow, Op, Value};
use rustc_hash::FxHashMap;

/// The later of the two moves up. That is safe, since the same division was done there anyway.
pub(super) fn pair(body: &mut Body) {
    let flow = Flow::new(body);
    let dominators = Dominators::new(&flow);
    let mut single: FxHashMap<Op, (Block, Value)> = FxHashMap::default();
    let mut followers = FxHashMap::default();
    for &block in &flow.order {
        body.blocks[block].operations.retain(|&value| {
            let op = &body.values[value].op;
            let Some(wanted) = partner(op) else { return true };
            match single.get(&wanted) {
                Some(&(home, leader)) if dominators.dominates(home, block) => {
                    single.remove(&wanted);
                    followers.insert(leader, value);
                    false
                }
                _ => {
                    single.insert(op.clone(), (block, value));
                    true
                }
            }
        });
    }
    if followers.is_empty() {
        return;
    }
    for &block in &flow.order {
        let with_follower = |value: &Value| [Some(*value), followers.get(value).copied()];
        body[block].operations =
            body[block].operations.iter().flat_map(with_follower).flatten().collect();
    }
}

fn partner(op: &Op) -> Option<Op> {
    let (other, left, right) = match *op {
        Op::Binary(BinaryOp::Quotient(sign), left, right) => {
            (BinaryOp::Remainder(sign), left, right)
        }
        Op::Binary(BinaryOp::Remainder(sign), left, right) => {
            (BinaryOp::Quotient(sign), left, right)
        }
        _ => return None,
    };
    Some(Op::Binary(other, left, right))
}
