//! Decides where in memory each double lives, and moves it there.
//!
//! A parameter stays where the caller put it. A load that nothing can overwrite in time is read
//! where it is, and a result that is only stored or returned is made where it is going. Routines
//! write their result after they have read their operands, so the two may be the same place.

use crosspas_ir::{
    Access, Block, Body, Flow, Global, GlobalId, Module, Op, Table, Target, Terminator, Type, Value,
};
use rustc_hash::FxHashMap;

use super::slots;
use crate::analysis::use_counts;
use crate::edit::Builder;

/// The address of each double that a reachable block defines. `result` is where to return one.
pub(super) fn place(
    body: &mut Body,
    flow: &Flow,
    alignment: u32,
    result: Option<Value>,
) -> FxHashMap<Value, Value> {
    let counts = use_counts(body, &flow.order);
    let is_double = |&value: &Value| body[value].ty == Type::F64;
    let parameters = body.parameters().iter().copied().filter(is_double);
    let mut homes: FxHashMap<_, _> = parameters.map(|parameter| (parameter, parameter)).collect();
    for &block in &flow.order {
        make_in_place(body, block, &counts, result, &mut homes);
        read_in_place(body, block, &counts, &mut homes);
    }
    let needs_slot = body.values.iter().map(|(value, data)| {
        data.ty == Type::F64 && !data.op.is_constant() && !homes.contains_key(&value)
    });
    let needs_slot = needs_slot.collect();
    let mut assigned: Vec<_> =
        slots::assign(body, flow, alignment, &needs_slot).into_iter().collect();
    assigned.sort();
    for (value, slot) in assigned {
        homes.insert(value, body.constant(Op::Slot(slot, 0), Type::Address));
    }
    homes
}

/// Finds doubles whose one use is a store or a return that has only address arithmetic before it.
fn make_in_place(
    body: &mut Body,
    block: Block,
    counts: &Table<Value, u32>,
    result: Option<Value>,
    homes: &mut FxHashMap<Value, Value>,
) {
    let is_candidate = |body: &Body, value: Value| {
        body[value].ty == Type::F64
            && counts[value] == 1
            && !matches!(body[value].op, Op::Load { .. })
    };
    let mut candidate = None;
    for position in 0..body[block].operations.len() {
        let operation = body[block].operations[position];
        let data = &body[operation];
        match (candidate, &data.op) {
            (Some((at, made)), &Op::Store { address, value, access: Access::Typed })
                if value == made =>
            {
                homes.insert(value, address);
                body[block].operations[at..position].rotate_left(1);
                candidate = None;
            }
            (Some((_, made)), op) if op.is_pure() && !data.ty.is_float() && !uses(op, made) => {}
            _ => candidate = is_candidate(body, operation).then_some((position, operation)),
        }
    }
    if let (Some(result), Terminator::Return(Some(value))) = (result, &body[block].terminator)
        && body[block].operations.last() == Some(value)
        && is_candidate(body, *value)
    {
        homes.insert(*value, result);
    }
}

fn uses(op: &Op, value: Value) -> bool {
    let mut found = false;
    op.for_each_operand(|operand| found |= operand == value);
    found
}

/// Finds loads whose uses all come in the same block, before anything is written.
fn read_in_place(
    body: &Body,
    block: Block,
    counts: &Table<Value, u32>,
    homes: &mut FxHashMap<Value, Value>,
) {
    // For each load since the last write, its address and how many uses are still to come.
    let mut fresh: FxHashMap<Value, (Value, u32)> = FxHashMap::default();
    let mut note_use = |fresh: &mut FxHashMap<Value, (Value, u32)>, operand| {
        if let Some((address, remaining)) = fresh.get_mut(&operand) {
            *remaining -= 1;
            if *remaining == 0 {
                homes.insert(operand, *address);
            }
        }
    };
    for &value in &body[block].operations {
        match body[value].op {
            Op::Load { address, access: Access::Typed } if body[value].ty == Type::F64 => {
                fresh.insert(value, (address, counts[value]));
            }
            Op::Store { value, access: Access::Typed, .. } => {
                note_use(&mut fresh, value);
                fresh.clear();
            }
            Op::Store { .. } | Op::Copy { .. } | Op::Fill { .. } | Op::Call { .. } => fresh.clear(),
            ref op => op.for_each_operand(|operand| note_use(&mut fresh, operand)),
        }
    }
    body[block].terminator.for_each_own_operand(|operand| note_use(&mut fresh, operand));
}

/// Does the work of `operation`, a load or a store of a double. Destinations come first.
pub(super) fn transfer(
    builder: &mut Builder,
    target: &Target,
    operation: Value,
    [to, from]: [Value; 2],
    accesses: [Access; 2],
) {
    if !accesses.contains(&Access::Volatile) {
        return copy(builder, target, to, from);
    }
    for half in [0, 4] {
        let source = builder.displace(target, from, half);
        let value = builder.load(source, Type::I32, accesses[1]);
        let address = builder.displace(target, to, half);
        let store = builder.emit(Op::Store { address, value, access: accesses[0] }, Type::Void);
        if builder.body.is_loose(operation) {
            builder.body.loosen(if accesses[0] == Access::Volatile { store } else { value });
        }
    }
}

pub(super) fn copy(builder: &mut Builder, target: &Target, to: Value, from: Value) {
    if to != from {
        let size = builder.body.integer(target.address_type(), slots::DOUBLE_BYTES.into());
        builder.emit(Op::Copy { to, from, size, aligned: true }, Type::Void);
    }
}

/// The globals that hold the module's constant doubles.
#[derive(Default)]
pub(super) struct Constants(FxHashMap<u64, GlobalId>);

impl Constants {
    pub fn global(&mut self, module: &mut Module, bits: u64) -> GlobalId {
        *self.0.entry(bits).or_insert_with(|| {
            let mut name = format!("__double.{bits:016x}");
            while module.global_named(&name).is_some() {
                name.push('_');
            }
            let bytes =
                if module.target.big_endian { bits.to_be_bytes() } else { bits.to_le_bytes() };
            let global = Global::read_only(name, bytes.into(), module.target.alignment);
            module.globals.push(global)
        })
    }
}
