//! Chooses the byte variables that are kept in words with a clear upper half.
//!
//! An addition to the low byte leaves the upper half clear, so a variable that is stepped and
//! used as an index or a number need never be extended.

use crosspas_ir::{
    BinaryOp, Block, Body, Conversion, Flow, Loops, Op, Partition, Signedness, Table, Type, Value,
};

/// Block parameters, and the sums made from them, where that saves more extensions than it takes.
pub fn kept_as_words(body: &Body, flow: &Flow, loops: &Loops) -> Table<Value, bool> {
    let mut able = body.values.table(false);
    let mut webs = Partition::of(&body.values);
    for &block in &flow.order[1..] {
        body[block].parameters.iter().for_each(|&it| able[it] = body[it].ty == Type::I8);
        for &value in &body[block].operations {
            if let Op::Binary(BinaryOp::Add | BinaryOp::Subtract, left, _) = body[value].op
                && able[left]
            {
                able[value] = true;
                webs.join(value, left);
            }
        }
    }

    let weight = |block: Block| 8_f32.powi(loops.depth(block).min(6) as i32);
    let mut gains = Vec::new();
    for &block in &flow.order {
        for &value in &body[block].operations {
            if let Op::Convert(Conversion::Extend(Signedness::Unsigned), byte) = body[value].op {
                gains.push((byte, weight(block)));
            }
        }
        for edge in body[block].terminator.edges() {
            for (&argument, &parameter) in edge.arguments.iter().zip(&body[edge.block].parameters) {
                if able[argument] {
                    webs.join(argument, parameter);
                } else if !body[argument].op.is_constant() {
                    gains.push((parameter, -weight(block)));
                }
            }
        }
    }
    let mut totals = body.values.table(0.0);
    gains.into_iter().for_each(|(value, gain)| totals[webs.leader(value)] += gain);
    body.values.ids().map(|value| able[value] && totals[webs.leader(value)] > 0.0).collect()
}
