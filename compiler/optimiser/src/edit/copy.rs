//! Copies one body into another: for inlining, and to leave garbage behind.

use crosspas_ir::{Block, Body, Flow, Op, PlaceId, Slot, Table, Value};

pub struct Copier<'a> {
    source: &'a Body,
    values: Table<Value, Option<Value>>,
    slots: Table<Slot, Option<Slot>>,
}

impl<'a> Copier<'a> {
    pub fn new(source: &'a Body) -> Copier<'a> {
        Copier { source, values: source.values.table(None), slots: source.slots.table(None) }
    }

    /// Copies the reachable blocks and returns the copies. The first is `entry`, which must be
    /// empty.
    pub fn copy(
        mut self,
        body: &mut Body,
        entry: Block,
        mut place: impl FnMut(Option<PlaceId>) -> Option<PlaceId>,
    ) -> Vec<Block> {
        let source = self.source;
        let order = Flow::order_of(source);
        let mut blocks = source.blocks.table(entry);
        for &block in &order[1..] {
            blocks[block] = body.add_block();
        }
        for &block in &order {
            let mut copy = source[block].clone();
            for value in copy.parameters.iter_mut().chain(&mut copy.operations) {
                let mut data = source[*value].clone();
                data.op.map_operands(|operand| self.operand(body, operand));
                data.place = place(data.place);
                let new = body.values.push(data);
                if source.is_loose(*value) {
                    body.loosen(new);
                }
                self.values[*value] = Some(new);
                *value = new;
            }
            copy.terminator.map_operands(|operand| self.operand(body, operand));
            copy.terminator.edges_mut().for_each(|edge| edge.block = blocks[edge.block]);
            copy.place = place(copy.place);
            body[blocks[block]] = copy;
        }
        order.iter().map(|&block| blocks[block]).collect()
    }

    /// Definitions are copied before their uses, so a value without a copy is a constant.
    fn operand(&mut self, body: &mut Body, value: Value) -> Value {
        *self.values[value].get_or_insert_with(|| {
            let mut op = self.source[value].op.clone();
            assert!(op.is_constant(), "{value:?} is used where it is not defined");
            if let Op::Slot(slot, _) = &mut op {
                let data = &self.source.slots[*slot];
                *slot = *self.slots[*slot].get_or_insert_with(|| body.slots.push(data.clone()));
            }
            body.constant(op, self.source[value].ty)
        })
    }
}

/// Renumbers what is in use, in reverse postorder, and drops the rest.
pub fn compact(body: &mut Body) {
    let mut copy = Body::new(&[]);
    let entry = copy.entry();
    Copier::new(body).copy(&mut copy, entry, |place| place);
    *body = copy;
}
