//! Verifies that a body is in SSA form, and that what it refers to exists.

use super::symbols::exists;
use super::{Flaw, Site};
use crate::{Block, Body, Dominators, Flow, Module, Op, PlaceId, Table, Type, Value};

pub(super) fn check(module: &Module, body: &Body) -> Result<Flow, Flaw> {
    let mut edges = body.blocks.items().iter().flat_map(|block| block.terminator.successors());
    Site::Body
        .require(edges.all(|to| body.blocks.get(to).is_some()), "an edge leads to no block")?;
    let aligned = body.slots.items().iter().all(|slot| slot.alignment.is_power_of_two());
    Site::Body.require(aligned, "the alignment of a slot is not a power of two")?;
    let flow = Flow::new(body);
    Site::Body.require(flow.predecessors[body.entry()].is_empty(), "an edge leads to the entry")?;
    for &block in &flow.order {
        let cause = "a value, slot, symbol or place does not exist";
        Site::Body.require(references_exist(module, body, block), cause)?;
    }
    let uses =
        Uses { module, body, dominators: Dominators::new(&flow), homes: homes(body, &flow)? };
    flow.order.iter().try_for_each(|&block| uses.check_block(block))?;
    Ok(flow)
}

fn references_exist(module: &Module, body: &Body, block: Block) -> bool {
    let place_exists =
        |place: Option<PlaceId>| place.is_none_or(|id| module.places.get(id).is_some());
    let value_exists = |value: Value| {
        body.values.get(value).is_some_and(|data| match data.op {
            Op::Slot(slot, _) => body.slots.get(slot).is_some(),
            _ => place_exists(data.place) && data.op.symbol().is_none_or(|to| exists(module, to)),
        })
    };
    let data = &body[block];
    if !data.values().all(value_exists) {
        return false;
    }
    let mut all_exist = place_exists(data.place);
    let mut visit = |operand| all_exist &= value_exists(operand);
    data.operations.iter().for_each(|&value| body[value].op.for_each_operand(&mut visit));
    data.terminator.for_each_operand(visit);
    all_exist
}

/// Where a value is defined: parameters are at position 0, and operations count from 1.
type Home = (Block, usize);

fn homes(body: &Body, flow: &Flow) -> Result<Table<Value, Option<Home>>, Flaw> {
    let mut homes = body.values.table(None);
    for &block in &flow.order {
        for &value in &body[block].parameters {
            let site = Site::Parameters(block);
            site.require(body[value].op == Op::Parameter, "a parameter is something else")?;
            site.require(homes[value].replace((block, 0)).is_none(), "a value is listed twice")?;
        }
        for (position, &value) in (1..).zip(&body[block].operations) {
            let (site, op) = (Site::Operation(block, value), &body[value].op);
            let is_operation = !op.is_constant() && *op != Op::Parameter;
            site.require(is_operation, "a constant or a parameter is listed as an operation")?;
            site.require(
                homes[value].replace((block, position)).is_none(),
                "a value is listed twice",
            )?;
        }
    }
    Ok(homes)
}

struct Uses<'a> {
    module: &'a Module,
    body: &'a Body,
    dominators: Dominators,
    homes: Table<Value, Option<Home>>,
}

impl Uses<'_> {
    fn check_block(&self, block: Block) -> Result<(), Flaw> {
        let data = &self.body[block];
        let mut cause = None;
        for (position, &value) in (1..).zip(&data.operations) {
            let visit = |operand| cause = cause.or(self.flaw(operand, (block, position)));
            self.body[value].op.for_each_operand(visit);
            cause.map_or(Ok(()), |cause| Err(Site::Operation(block, value).flaw(cause)))?;
        }
        let visit = |operand| cause = cause.or(self.flaw(operand, (block, usize::MAX)));
        data.terminator.for_each_operand(visit);
        cause.map_or(Ok(()), |cause| Err(Site::Terminator(block).flaw(cause)))
    }

    fn flaw(&self, operand: Value, (block, position): Home) -> Option<&'static str> {
        let data = &self.body[operand];
        if data.ty == Type::Void {
            return Some("an operand is void");
        }
        if data.op.is_constant() {
            return self.constant_flaw(operand);
        }
        let Some((home, defined_at)) = self.homes[operand] else {
            return Some("an operand is defined in no reachable block");
        };
        let dominates = if home == block {
            defined_at < position
        } else {
            self.dominators.dominates(home, block)
        };
        (!dominates).then_some("an operand's definition does not dominate its use")
    }

    fn constant_flaw(&self, constant: Value) -> Option<&'static str> {
        let data = &self.body[constant];
        let fits = |bits: u64| bits.unbounded_shr(self.module.target.bits_of(data.ty)) == 0;
        let suits_type = match data.op {
            Op::Integer(number) => !data.ty.is_float() && fits(number as u64),
            Op::Float(bits) => data.ty.is_float() && fits(bits),
            Op::Undefined => true,
            _ => data.ty == Type::Address,
        };
        if !suits_type {
            return Some("a constant does not suit its type");
        }
        if data.range.is_some() {
            return Some("a constant has a range, which all its uses would share");
        }
        let is_shared = self.body.find_constant(data.op.clone(), data.ty) == Some(constant);
        (!is_shared).then_some("a constant was not made by `Body::constant`, or was changed")
    }
}
