//! Removes stores that nothing can read, and stores of what has just been loaded from there.

use crosspas_ir::{Block, Body, Flow, Op, Slot, SlotData, Table, Target, Terminator, Value};

use crate::analysis::{Aliases, Location, Root, operations, touches, touches_volatile};
use crate::pass::Context;

/// How many places are remembered at once, which keeps the pass linear.
const REMEMBERED: usize = 16;

pub fn remove_dead_stores(body: &mut Body, context: &Context) -> bool {
    let target = context.target();
    let order = Flow::order_of(body);
    let aliases = Aliases::new(body, &order, context);
    let mut dead = body.values.table(false);
    mark_unread_slots(body, target, &order, &aliases, &mut dead);

    // What is certain to be overwritten, from the start of each block, before it is read.
    let mut starts: Table<Block, Vec<Location>> = body.blocks.table(Vec::new());
    for &block in order.iter().rev() {
        let mut doomed = doomed_at_end(body, block, &starts);
        for &value in body[block].operations.iter().rev() {
            let write = touches(body, target, value).find(|touch| touch.writes);
            if let Some(write) = write.filter(|_| !touches_volatile(body, target, value)) {
                dead[value] |= doomed.iter().any(|later| later.covers(&write.location));
                if !dead[value] && doomed.len() < REMEMBERED {
                    doomed.push(Location { typed: None, ..write.location });
                }
            }
            if !dead[value] && !body[value].op.is_pure() {
                doomed.retain(|location| !aliases.may_read(body, value, location));
            }
        }
        starts[block] = doomed;
    }
    let mut changed = false;
    for &block in &order {
        mark_unchanged(body, target, block, &mut dead);
        changed |= body[block].operations.iter().any(|&value| dead[value]);
        body[block].operations.retain(|&value| !dead[value]);
    }
    changed
}

/// A block that closes a cycle has not been visited, so nothing is carried round a loop, where an
/// address could come to mean another place.
fn doomed_at_end(body: &Body, block: Block, starts: &Table<Block, Vec<Location>>) -> Vec<Location> {
    if let Terminator::Return(_) = body[block].terminator {
        let whole = |(slot, data): (Slot, &SlotData)| {
            let size = Some(data.size.into());
            Location { root: Root::Slot(slot), anchor: None, offset: 0, size, typed: None }
        };
        return body.slots.iter().take(REMEMBERED / 2).map(whole).collect();
    }
    let mut successors = body[block].terminator.successors();
    let mut doomed = successors.next().map_or(Vec::new(), |first| starts[first].clone());
    successors.for_each(|next| doomed.retain(|location| starts[next].contains(location)));
    doomed
}

fn mark_unread_slots(
    body: &Body,
    target: &Target,
    order: &[Block],
    aliases: &Aliases,
    dead: &mut Table<Value, bool>,
) {
    let mut read = body.slots.table(false);
    let mut writes = Vec::new();
    for touch in operations(body, order).flat_map(|value| touches(body, target, value)) {
        match touch.location.root {
            root @ Root::Slot(slot) if !aliases.is_exposed(root) => {
                read[slot] |= !touch.writes;
                writes.extend(touch.writes.then_some((slot, touch.operation)));
            }
            _ => {}
        }
    }
    for (slot, operation) in writes {
        dead[operation] = !read[slot] && !touches_volatile(body, target, operation);
    }
}

/// Finds `x := x`. The store that came before it may have been dropped on its account, but only
/// if nothing read the place in between, and the load does.
fn mark_unchanged(body: &Body, target: &Target, block: Block, dead: &mut Table<Value, bool>) {
    for pair in body[block].operations.windows(2) {
        if let Op::Store { address, value, access } = body[pair[1]].op
            && value == pair[0]
            && body[value].op == (Op::Load { address, access })
        {
            dead[pair[1]] |= !touches_volatile(body, target, value);
        }
    }
}
