//! Replaces a load by the value that the same place is known to hold.

use std::mem::take;

use crosspas_ir::{Block, Body, LoopId, Op, Table, Value};

use super::promote::same_bits;
use crate::analysis::{Aliases, Location, Shape, operations, touches};
use crate::edit::{Builder, Substitution};
use crate::pass::Context;

/// How many places are remembered at once, which keeps the pass linear.
const REMEMBERED: usize = 24;

/// Oldest first.
type Contents = Vec<(Location, Value)>;

struct Forwarder<'a> {
    context: &'a Context<'a>,
    shape: &'a Shape,
    aliases: Aliases<'a>,
    /// What memory holds at the end of each block that has been visited.
    ends: Table<Block, Option<Contents>>,
    loads: Substitution,
}

pub fn forward_loads(body: &mut Body, context: &Context) -> bool {
    let shape = &Shape::new(body);
    let aliases = Aliases::new(body, &shape.flow.order, context);
    let ends = body.blocks.table(None);
    let mut forwarder = Forwarder { context, shape, aliases, ends, loads: Substitution::default() };
    for &block in &shape.flow.order {
        let mut contents = forwarder.on_entry(body, block);
        for value in take(&mut body[block].operations) {
            body[value].op.map_operands(|operand| forwarder.loads.resolve(operand));
            forwarder.step(body, block, value, &mut contents);
        }
        forwarder.ends[block] = Some(contents);
    }
    forwarder.loads.apply(body)
}

impl Forwarder<'_> {
    fn on_entry(&self, body: &Body, block: Block) -> Contents {
        let mut contents: Option<Contents> = None;
        for &from in &self.shape.flow.predecessors[block] {
            match (&self.ends[from], &mut contents) {
                (Some(end), None) => contents = Some(end.clone()),
                (Some(end), Some(contents)) => contents.retain(|entry| end.contains(entry)),
                (None, _) if self.shape.dominators.dominates(block, from) => {}
                (None, _) => return Vec::new(),
            }
        }
        let mut contents = contents.unwrap_or_default();
        if let Some(id) = self.shape.headed_by(block) {
            self.forget_loop(body, id, &mut contents);
        }
        contents
    }

    fn forget_loop(&self, body: &Body, id: LoopId, contents: &mut Contents) {
        for value in operations(body, &self.shape.loops.all[id].blocks) {
            self.forget(body, value, contents);
        }
    }

    fn forget(&self, body: &Body, operation: Value, contents: &mut Contents) {
        if let Op::Store { .. } | Op::Copy { .. } | Op::Fill { .. } | Op::Call { .. } =
            body[operation].op
        {
            contents.retain(|(location, _)| !self.aliases.may_write(body, operation, location));
        }
    }

    fn step(&mut self, body: &mut Body, block: Block, operation: Value, contents: &mut Contents) {
        let target = self.context.target();
        self.forget(body, operation, contents);
        if let Some(touch) = touches(body, target, operation).find(|touch| !touch.volatile)
            && let Some(ty) = touch.scalar
        {
            let known = contents.iter().find(|(location, value)| {
                location.is_same(&touch.location) && same_bits(target, body[*value].ty, ty)
            });
            match (&body[operation].op, known) {
                (&Op::Store { value, .. }, _) => contents.push((touch.location, value)),
                (_, None) => contents.push((touch.location, operation)),
                (_, Some(&(_, value))) => {
                    let place = body[operation].place;
                    let value = Builder { body, block, place }.reinterpret(value, ty);
                    return self.loads.replace(operation, value);
                }
            }
            if contents.len() > REMEMBERED {
                contents.remove(0);
            }
        }
        body[block].operations.push(operation);
    }
}
