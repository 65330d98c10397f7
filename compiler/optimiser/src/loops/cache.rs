//! Keeps a variable that a loop updates in a slot of its own meanwhile, for promotion to make a
//! value of. It is loaded before the loop and stored on each way out.

use std::collections::BTreeMap;

use crosspas_ir::{Access, Block, Body, LoopId, Op, SlotData, Terminator, Type, Value};

use crate::analysis::{Aliases, Location, Shape, Touch, operations, touches};
use crate::edit::{Builder, add_preheaders, split_edges};
use crate::pass::Context;

const MOST_VARIABLES: usize = 8;
const MOST_EXITS: usize = 4;

pub fn cache_variables(body: &mut Body, context: &Context) -> bool {
    let count = body.blocks.len();
    let shape = add_preheaders(body);
    if shape.loops.all.is_empty() {
        return false;
    }
    let aliases = Aliases::new(body, &shape.flow.order, context);
    // Edges out of a loop are split, so its shape no longer tells what the loops around it hold.
    let mut inside_changed = shape.loops.all.table(false);
    let mut changed = body.blocks.len() != count;
    for id in shape.loops.all.ids().rev() {
        inside_changed[id] =
            shape.loops.all[id].parent.is_some_and(|parent| inside_changed[parent]);
        if !inside_changed[id] {
            let variables = choose(body, context, &shape, &aliases, id);
            inside_changed[id] = !variables.is_empty();
            changed |= inside_changed[id];
            cache(body, context, &shape, id, &variables);
        }
    }
    changed
}

/// The accesses to each variable that is worth keeping.
fn choose(
    body: &Body,
    context: &Context,
    shape: &Shape,
    aliases: &Aliases,
    id: LoopId,
) -> Vec<Vec<Touch>> {
    let blocks = &shape.loops.all[id].blocks;
    let exits = blocks.iter().filter(|&&block| shape.leaves(body, id, block)).count();
    if exits > MOST_EXITS
        || operations(body, blocks).any(|value| context.may_recurse(&body[value].op))
    {
        return Vec::new();
    }
    let mut variables: BTreeMap<Value, (i64, Vec<Touch>)> = BTreeMap::new();
    for &block in blocks {
        for touch in
            body[block].operations.iter().flat_map(|&it| touches(body, context.target(), it))
        {
            if matches!(body[touch.address].op, Op::Global(..) | Op::Slot(..)) {
                let (weight, all) = variables.entry(touch.address).or_default();
                *weight += shape.frequency(block);
                all.push(touch);
            }
        }
    }
    let header = shape.frequency(shape.loops.all[id].header);
    let mut variables: Vec<_> = variables
        .into_values()
        .filter(|(weight, all)| {
            let is_alike = |touch: &Touch| {
                touch.scalar.is_some() && touch.scalar == all[0].scalar && !touch.volatile
            };
            *weight >= header && all.iter().all(is_alike) && all.iter().any(|touch| touch.writes)
        })
        .collect();
    variables.sort_by_key(|&(weight, _)| -weight);
    let is_alone = |all: &Vec<Touch>| {
        let location = Location {
            typed: all[0]
                .location
                .typed
                .filter(|_| all.iter().all(|it| it.location.typed.is_some())),
            ..all[0].location
        };
        operations(body, blocks).all(|value| {
            touches(body, context.target(), value).all(|touch| touch.address == all[0].address)
                && !matches!(body[value].op, Op::Call { .. })
                || !aliases.may_read(body, value, &location)
                    && !aliases.may_write(body, value, &location)
        })
    };
    variables.into_iter().map(|(_, all)| all).take(MOST_VARIABLES).filter(is_alone).collect()
}

fn cache(body: &mut Body, context: &Context, shape: &Shape, id: LoopId, variables: &[Vec<Touch>]) {
    if variables.is_empty() {
        return;
    }
    let mut exits = Vec::new();
    for &block in &shape.loops.all[id].blocks {
        let fails = |to: Block| {
            matches!(body[to].terminator, Terminator::Fail(_)) && body[to].operations.is_empty()
        };
        let ways_out: Vec<_> = body[block]
            .terminator
            .successors()
            .filter(|&to| !shape.loops.contains(id, to) && !fails(to))
            .collect();
        exits.extend(split_edges(body, block, |edge| ways_out.contains(&edge.block)));
    }
    for all in variables {
        let (home, ty) = (all[0].address, all[0].scalar.expect("it is a scalar"));
        let access = if all.iter().all(|it| it.location.typed.is_some()) {
            Access::Typed
        } else {
            Access::Untyped
        };
        let (size, alignment) = (context.target().size_of(ty), context.target().alignment);
        let slot = body.slots.push(SlotData { name: None, size, alignment });
        let copy = body.constant(Op::Slot(slot, 0), Type::Address);
        for touch in all {
            if let Op::Load { address, .. } | Op::Store { address, .. } =
                &mut body[touch.operation].op
            {
                *address = copy;
            }
        }
        let ends = exits.iter().map(|&exit| (exit, copy, home));
        for (block, from, to) in ends.chain([(shape.preheader(id), home, copy)]) {
            let builder = &mut Builder::at_end(body, block);
            let value = builder.load(from, ty, access);
            builder.store(to, value, access);
        }
    }
}
