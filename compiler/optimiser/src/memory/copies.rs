//! Does away with a slot that only ever holds a copy of memory that does not change: most often
//! an array or a record that is passed by value.

use crosspas_ir::{Block, Body, Op, Slot, Value};

use crate::analysis::{Aliases, Location, Root, Shape, escapes, operations, touches};
use crate::edit::{Builder, Verdict, rewrite};
use crate::pass::Context;

/// Each copy that is tried costs a scan of the function.
const MOST_COPIES: usize = 8;

struct Candidate {
    copy: Value,
    block: Block,
    slot: Slot,
    source: Value,
}

pub fn remove_copies(body: &mut Body, context: &Context) -> bool {
    if body.slots.is_empty() {
        return false;
    }
    let shape = Shape::new(body);
    let order = &shape.flow.order;
    let sites =
        order.iter().flat_map(|&block| body[block].operations.iter().map(move |&it| (block, it)));
    let candidates = sites.filter_map(|(block, copy)| candidate(body, context, block, copy));
    let mut changed = false;
    for candidate in candidates.take(MOST_COPIES).collect::<Vec<_>>() {
        // An earlier replacement may have given the copy another source.
        let is_current =
            matches!(body[candidate.copy].op, Op::Copy { from, .. } if from == candidate.source);
        if is_current
            && comes_first(body, &shape, &candidate)
            && is_anonymous(body, context, order, candidate.slot)
            && stays_equal(body, context, order, &candidate)
        {
            read_from_source(body, context, order, &candidate);
            changed = true;
        }
    }
    changed
}

fn candidate(body: &Body, context: &Context, block: Block, copy: Value) -> Option<Candidate> {
    let Op::Copy { to, from: source, size, aligned } = body[copy].op else { return None };
    let Op::Slot(slot, 0) = body[to].op else { return None };
    let fits = body.as_integer(size)? == body.slots[slot].size.into()
        && (aligned || context.target().alignment == 1)
        && !matches!(Root::of(body, source), Root::Fixed)
        && Root::of(body, source) != Root::Slot(slot);
    fits.then_some(Candidate { copy, block, slot, source })
}

/// Whether the copy comes before every other mention of the slot.
fn comes_first(body: &Body, shape: &Shape, candidate: &Candidate) -> bool {
    let mut is_mentioned = false;
    let mut note = |value: Value| {
        is_mentioned |= matches!(body[value].op, Op::Slot(slot, _) if slot == candidate.slot);
    };
    for &block in &shape.flow.order {
        let follows = shape.dominators.dominates(candidate.block, block);
        if !follows || block == candidate.block {
            let before = body[block].operations.iter().take_while(|&&it| it != candidate.copy);
            before.for_each(|&it| body[it].op.for_each_operand(&mut note));
        }
        if !follows {
            body[block].terminator.for_each_operand(&mut note);
        }
    }
    !is_mentioned
}

/// Whether nothing can tell the slot's address from the source's. A pointer that was kept would
/// go on pointing at one source when the copy is made again from another.
fn is_anonymous(body: &Body, context: &Context, order: &[Block], slot: Slot) -> bool {
    let mut is_known = false;
    escapes(body, order, |address, user| {
        is_known |= Root::of(body, address) == Root::Slot(slot)
            && !context.effects.loans.is_lent(body, address, user);
    });
    !is_known
}

fn stays_equal(body: &Body, context: &Context, order: &[Block], candidate: &Candidate) -> bool {
    let aliases = Aliases::new(body, order, context);
    // Within a loop an address may mean another place each time, so whole variables are compared.
    let sides = touches(body, context.target(), candidate.copy);
    let sides: Vec<_> = sides.map(|it| Location { size: None, ..it.location }).collect();
    // Memory that is polled may change with no write in sight.
    let may_change = |value: Value, side| {
        aliases.may_write(body, value, side)
            || body[value].op.is_volatile() && aliases.may_read(body, value, side)
    };
    let mut others = operations(body, order).filter(|&it| it != candidate.copy);
    others.all(|value| !sides.iter().any(|side| may_change(value, side)))
}

fn read_from_source(body: &mut Body, context: &Context, order: &[Block], candidate: &Candidate) {
    let redirect = |builder: &mut Builder, value: Value| match builder.body[value].op {
        Op::Slot(slot, offset) if slot == candidate.slot => {
            builder.displace(context.target(), candidate.source, offset.into())
        }
        _ => value,
    };
    rewrite(body, order, |builder, value| {
        if value == candidate.copy {
            return Verdict::Remove;
        }
        builder.map_operands_of(value, redirect);
        Verdict::Keep
    });
    order.iter().for_each(|&block| Builder::at_end(body, block).map_terminator(redirect));
}
