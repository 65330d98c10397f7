//! Splits a slot into the pieces that its accesses keep apart, so that each field of a
//! record can become a value.

use std::collections::BTreeMap;

use crosspas_ir::{Access, Block, Body, Flow, Op, Slot, SlotData, Table, Target, Type, Value};
use rustc_hash::FxHashMap;

use super::{partition, retarget};
use crate::analysis::{Root, Touch, for_each_escape, operations, touches, touches_volatile};
use crate::edit::{Builder, Verdict, rewrite};
use crate::pass::Context;

/// The most loads and stores that a `Copy` or a `Fill` is turned into.
const MOST_FIELDS: usize = 4;

pub fn split_slots(body: &mut Body, context: &Context) -> bool {
    if body.slots.is_empty() {
        return false;
    }
    let target = context.target();
    let order = Flow::order_of(body);
    let mut accesses = slot_accesses(body, target, &order);
    let expanded = expand_copies(body, target, &order, &accesses);
    if expanded {
        accesses = slot_accesses(body, target, &order);
    }
    let mut moves = FxHashMap::default();
    for (slot, accesses) in accesses.iter() {
        let SlotData { name, size, alignment } = body.slots[slot].clone();
        let extents = accesses.iter().map(|touch| (&*body, touch));
        for piece in partition(size, alignment, extents) {
            let data =
                SlotData { name: name.clone(), size: piece.size, alignment: piece.alignment };
            let base = Op::Slot(body.slots.push(data), -(piece.start as i32));
            for touch in piece.members.iter().map(|&member| &accesses[member]) {
                moves.insert((touch.operation, touch.writes), base.clone());
            }
        }
    }
    retarget(body, target, &order, &moves) || expanded
}

/// Empty for the slots that escape.
fn slot_accesses(body: &Body, target: &Target, order: &[Block]) -> Table<Slot, Vec<Touch>> {
    let mut accesses = body.slots.table(Vec::new());
    for touch in operations(body, order).flat_map(|value| touches(body, target, value)) {
        if let Root::Slot(slot) = touch.location.root {
            accesses[slot].push(touch);
        }
    }
    for_each_escape(body, order, |root| {
        if let Root::Slot(slot) = root {
            accesses[slot].clear();
        }
    });
    accesses
}

/// Turns each small `Copy` or `Fill` of a slot whose fields are also accessed singly into loads
/// and stores of those fields.
fn expand_copies(
    body: &mut Body,
    target: &Target,
    order: &[Block],
    accesses: &Table<Slot, Vec<Touch>>,
) -> bool {
    let mut plans = FxHashMap::default();
    for (slot, accesses) in accesses.iter() {
        if accesses.iter().any(|touch| touch.location.anchor.is_some()) {
            continue;
        }
        let fields: BTreeMap<i64, Type> = accesses
            .iter()
            .filter_map(|touch| Some((touch.location.offset, touch.scalar?)))
            .collect();
        let widest =
            if body.slots[slot].alignment < target.alignment { Type::I8 } else { Type::I16 };
        let blocks = accesses.iter().filter(|touch| touch.scalar.is_none());
        for touch in blocks.filter(|touch| !touches_volatile(body, target, touch.operation)) {
            let cut = cut_into_fields(target, &fields, widest, touch);
            plans.extend(cut.map(|cut| (touch.operation, cut)));
        }
    }
    !plans.is_empty()
        && rewrite(body, order, |builder, value| match plans.get(&value) {
            Some(fields) => expand(builder, target, value, fields),
            None => Verdict::Keep,
        })
}

/// The offset and type of each part of a block. Bytes between the fields go in pairs, as `widest`.
fn cut_into_fields(
    target: &Target,
    fields: &BTreeMap<i64, Type>,
    widest: Type,
    touch: &Touch,
) -> Option<Vec<(i64, Type)>> {
    let start = touch.location.offset;
    let end = start + touch.location.size?;
    fields.range(start..end).next()?;
    let mut cut = Vec::new();
    let mut at = start;
    while at < end && cut.len() < MOST_FIELDS {
        let word = at + 2 <= end && at % 2 == 0 && !fields.contains_key(&(at + 1));
        let ty = fields.get(&at).copied().unwrap_or(if word { widest } else { Type::I8 });
        cut.push((at - start, ty));
        at += i64::from(target.size_of(ty));
    }
    (at == end).then_some(cut)
}

fn expand(builder: &mut Builder, target: &Target, value: Value, fields: &[(i64, Type)]) -> Verdict {
    let (to, from) = match builder.body[value].op {
        Op::Copy { to, from, aligned, .. } if aligned || target.alignment == 1 => (to, Some(from)),
        Op::Fill { to, byte, .. } if builder.body.as_integer(byte) == Some(0) => (to, None),
        _ => return Verdict::Keep,
    };
    for &(offset, ty) in fields {
        let field = match from {
            Some(from) => {
                let address = builder.displace(target, from, offset);
                builder.load(address, ty, Access::Untyped)
            }
            None if ty.is_float() => builder.body.constant(Op::Float(0), ty),
            None => builder.body.integer(ty, 0),
        };
        let address = builder.displace(target, to, offset);
        builder.store(address, field, Access::Untyped);
    }
    Verdict::Remove
}
