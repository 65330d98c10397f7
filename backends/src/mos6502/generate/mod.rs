//! The 6502 as the 8-bit code generator sees it.

mod frame;
mod instructions;
mod interrupt;

use crate::eight_bit::convention::Passing;
use crate::eight_bit::cpu::{Addressing, Cpu, Patterns, Stack};
use crate::eight_bit::instruction::{Action, Argument};
use crate::eight_bit::operand::{Address, Area, Byte, Location, ZERO};
use crate::eight_bit::patterns::{compare, compute_bytewise};
use crate::eight_bit::primitive::{Primitive, PrimitiveConvention};
use crate::eight_bit::register::Register::{A, IndexX, IndexY};
use crate::eight_bit::routine::Kind;
use crate::eight_bit::select::{Emitter, Outcome, Rejected};

/// Where the stack pointer, in X, finds the last byte pushed.
const TOP_OF_STACK: Location = Location::number(0x101);

pub const CPU: Cpu = Cpu {
    registers: &[A, IndexX, IndexY],
    accumulators: &[A],
    byte_registers: &[A, IndexX, IndexY],
    pointer_registers: &[],
    carry_is_borrow: false,
    has_multiply: false,
    addressing: Addressing::ByteIndex,
    stack: Stack::OnePage,
    // A sum leaves its high byte in A, and the frame needs X.
    word_arguments: &[&[IndexY, A], &[IndexY, IndexX]],
    callee_register: None,
    load_byte_argument: "lda",
    relaxed_jump: "jmp",
    relaxed_call: "jsr",
    kept_by_primitives: &[],
    primitive_convention,
    instructions: instructions::INSTRUCTIONS,
    patterns: Patterns {
        reach,
        compute: compute_bytewise,
        compare: compare::bytewise,
        frame_address: frame::address,
        enter: frame::enter,
        leave: frame::leave,
    },
    handlers: interrupt::HANDLERS,
};

fn primitive_convention(primitive: Primitive) -> Option<PrimitiveConvention> {
    let arguments = vec![Passing::Scratch(0), Passing::Register(A), Passing::Scratch(8)];
    (primitive == Primitive::Fill).then_some(PrimitiveConvention { arguments, results: vec![] })
}

fn reach(emitter: &mut Emitter, byte: Byte) -> Outcome<Argument> {
    match byte {
        Byte::Memory(Location { area: Area::Saves, offset }) => {
            emitter.load_stack_pointer(IndexX)?;
            Ok(Argument::Indexed(IndexX, TOP_OF_STACK.plus(offset)))
        }
        Byte::Memory(location) => Ok(Argument::Memory(location)),
        Byte::Through(id, offset) => {
            let address = &emitter.context.routine.addresses[id];
            match address.pointer {
                // Only this form writes through a pointer without reading there first.
                Some([Byte::Memory(pointer), _])
                    if address.exact
                        && (emitter.step.outputs[0][0] == byte || emitter.either()) =>
                {
                    emitter.load(IndexX, &[ZERO])?;
                    Ok(Argument::IndexedIndirect(IndexX, pointer))
                }
                _ => reach_through(emitter, address, offset),
            }
        }
        _ => Err(Rejected),
    }
}

fn reach_through(emitter: &mut Emitter, address: &Address, offset: u8) -> Outcome<Argument> {
    let displacement = address.displacement.plus(offset.into());
    match (address.pointer, address.index) {
        (None, Some(index)) => {
            let register = match emitter.holder(&[IndexX, IndexY], &[index]) {
                // Some instructions take only one of the two.
                Some(holder) if emitter.step.kind == Kind::Move => holder,
                _ => emitter.pick(&[IndexX, IndexY])?,
            };
            emitter.load(register, &[index])?;
            Ok(Argument::Indexed(register, displacement))
        }
        (Some([Byte::Memory(pointer), _]), index) => {
            match index {
                Some(index) => load_displaced_index(emitter, index, displacement.offset as u8)?,
                None => emitter.load(IndexY, &[Byte::Number(displacement.offset as u8)])?,
            }
            Ok(Argument::IndirectIndexed(pointer))
        }
        _ => Err(Rejected),
    }
}

/// Gives Y an index plus a small constant, stepping from whichever such sum it has.
fn load_displaced_index(emitter: &mut Emitter, index: Byte, displacement: u8) -> Outcome {
    let content = emitter.content(index);
    let mut nearby = (0..=displacement.saturating_add(1)).rev();
    let present = nearby.find(|&sum| emitter.registers().holds(IndexY, &[content.plus(sum)]));
    if present.is_none() {
        emitter.load(IndexY, &[index])?;
    }
    let present = present.unwrap_or(0);
    let action = if present < displacement { Action::Increment } else { Action::Decrement };
    for _ in 0..present.abs_diff(displacement) {
        emitter.prepare(action, IndexY, Argument::None)?;
    }
    if present != displacement {
        emitter.assign(IndexY, &[content.plus(displacement)]);
    }
    Ok(())
}
