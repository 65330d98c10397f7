//! Duplicates blocks and keeps the body in SSA form. Values that leave a block are first sent
//! through slots; the blocks can then be copied freely, and promotion restores the values.

use std::mem::replace;

use crosspas_ir::{
    Access, BinaryOp, Block, Body, Conversion, Flow, Op, SlotData, Table, Target, Type, Value,
};
use rustc_hash::FxHashMap;

use super::{Builder, Verdict, rewrite};
use crate::memory::promote_slots;

/// How many operations of an address are done again outside its region.
const RECOMPUTED: u32 = 4;

pub struct Duplicator<'a> {
    pub body: &'a mut Body,
    target: &'a Target,
}

impl<'a> Duplicator<'a> {
    /// Prepares for copies of `regions`, which share no block. A region is copied as a whole.
    pub fn new(
        body: &'a mut Body,
        target: &'a Target,
        flow: &Flow,
        regions: &[Vec<Block>],
    ) -> Duplicator<'a> {
        let mut block_regions = body.blocks.table(None);
        let mut value_regions = body.values.table(None);
        for (region, blocks) in regions.iter().enumerate() {
            for &block in blocks {
                block_regions[block] = Some(region);
                for value in body[block].values() {
                    value_regions[value] = Some(region);
                }
            }
        }
        let mut homes: Table<Value, Option<Value>> = body.values.table(None);
        // What each operand was, which is what must be fetched if its user is done again elsewhere.
        let mut originals: FxHashMap<Value, Value> = FxHashMap::default();
        let mut reload = |builder: &mut Builder, value: Value| {
            let here = block_regions[builder.block];
            let is_foreign =
                |value| value_regions.get(value).is_some_and(|&it| it.is_some() && it != here);
            let mut load = |builder: &mut Builder, value: Value| {
                let home =
                    *homes[value].get_or_insert_with(|| add_home(builder.body, target, value));
                builder.load(home, builder.body[value].ty, Access::Typed)
            };
            let depth = if builder.body[value].ty == Type::Address { RECOMPUTED } else { 0 };
            let fetched = fetch(builder, value, depth, &originals, &is_foreign, &mut load);
            originals.extend((fetched != value).then_some((fetched, value)));
            fetched
        };
        rewrite(body, &flow.order, |builder, value| {
            builder.map_operands_of(value, &mut reload);
            Verdict::Keep
        });
        for &block in &flow.order {
            Builder::at_end(body, block).map_terminator(&mut reload);
        }
        for &block in regions.iter().flatten() {
            for value in Vec::from_iter(body[block].values()) {
                if let Some(&Some(home)) = homes.get(value) {
                    Builder::at_end(body, block).store(home, value, Access::Typed);
                }
            }
        }
        Duplicator { body, target }
    }

    /// Copies a region, whose blocks are in reverse postorder. Edges to its first block, and out
    /// of it, go where they did.
    pub fn copy(&mut self, region: &[Block]) -> Vec<Block> {
        let body = &mut *self.body;
        let copies: Vec<Block> = region.iter().map(|_| body.add_block()).collect();
        let inner: FxHashMap<Block, Block> =
            region.iter().copied().zip(copies.iter().copied()).skip(1).collect();
        let mut values = FxHashMap::default();
        for (&block, &copy) in region.iter().zip(&copies) {
            let mut data = body[block].clone();
            for value in data.parameters.iter_mut().chain(&mut data.operations) {
                let new = body.duplicate(*value);
                body[new].op.map_operands(|operand| *values.get(&operand).unwrap_or(&operand));
                values.insert(replace(value, new), new);
            }
            data.terminator.map_operands(|operand| *values.get(&operand).unwrap_or(&operand));
            for edge in data.terminator.edges_mut() {
                edge.block = *inner.get(&edge.block).unwrap_or(&edge.block);
            }
            body[copy] = data;
        }
        copies
    }

    pub fn finish(self) {
        promote_slots(self.body, self.target);
    }
}

/// A value from another region. Address arithmetic is done again: an address that came through a
/// block parameter would hide the variable that it points into.
fn fetch(
    builder: &mut Builder,
    value: Value,
    depth: u32,
    originals: &FxHashMap<Value, Value>,
    is_foreign: &dyn Fn(Value) -> bool,
    load: &mut dyn FnMut(&mut Builder, Value) -> Value,
) -> Value {
    if !is_foreign(value) {
        return value;
    }
    let scales = matches!(
        builder.body[value].op,
        Op::Offset(..)
            | Op::Convert(Conversion::Extend(_), _)
            | Op::Binary(BinaryOp::ShiftLeft, ..)
    );
    if depth == 0 || !scales {
        return load(builder, value);
    }
    builder.repeat(value, |builder, operand| {
        let operand = *originals.get(&operand).unwrap_or(&operand);
        fetch(builder, operand, depth - 1, originals, is_foreign, load)
    })
}

fn add_home(body: &mut Body, target: &Target, value: Value) -> Value {
    let (name, size) = (body[value].name.clone(), target.size_of(body[value].ty));
    let slot = body.slots.push(SlotData { name, size, alignment: target.alignment });
    body.constant(Op::Slot(slot, 0), Type::Address)
}
