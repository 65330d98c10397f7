//! The 6502 as the 8-bit code generator sees it.

mod frame;
mod instructions;
mod interrupt;

use crate::eight_bit::convention::Passing;
use crate::eight_bit::cpu::{Addressing, Cpu, Facts, PrimitiveConvention, Speller, Stack};
use crate::eight_bit::instruction::Register::{A, IndexX, IndexY};
use crate::eight_bit::instruction::{Action, Argument, Instruction, Label, Lanes};
use crate::eight_bit::interrupt::Preserved;
use crate::eight_bit::operand::{Address, Area, Byte, Location, Primitive};
use crate::eight_bit::patterns::{compare, compute_bytewise};
use crate::eight_bit::routine::{Kind, Relation};
use crate::eight_bit::select::{Emitter, Outcome, Rejected};
use crate::generator::Writer;
use crate::opcode_table::Opcode;

/// Where the stack pointer, in X, finds the last byte pushed.
const TOP_OF_STACK: Location = Location::number(0x101);

pub struct Mos6502;

impl Cpu for Mos6502 {
    fn facts(&self) -> &'static Facts {
        &Facts {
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
        }
    }

    fn opcode(&self, instruction: &Instruction, direct: bool) -> Option<Opcode> {
        instructions::opcode(instruction, direct)
    }

    fn flags_written(&self, instruction: &Instruction) -> Lanes {
        instructions::flags_written(instruction)
    }

    fn spell(&self, instruction: &Instruction, speller: &dyn Speller) -> (String, String) {
        instructions::spell(instruction, speller)
    }

    fn primitive_convention(&self, primitive: Primitive) -> Option<PrimitiveConvention> {
        let arguments = vec![Passing::Scratch(0), Passing::Register(A), Passing::Scratch(8)];
        (primitive == Primitive::Fill).then_some(PrimitiveConvention { arguments, results: vec![] })
    }

    fn reach(&self, emitter: &mut Emitter, byte: Byte) -> Outcome<Argument> {
        match byte {
            Byte::Memory(Location { area: Area::Saves, offset }) => {
                emitter.load_stack_pointer(IndexX)?;
                Ok(Argument::Indexed(IndexX, TOP_OF_STACK.plus(offset)))
            }
            Byte::Memory(location) => Ok(Argument::Memory(location)),
            Byte::Through(id, offset) => {
                reach_through(emitter, &emitter.context.routine.addresses[id], offset)
            }
            _ => Err(Rejected),
        }
    }

    fn compute(&self, emitter: &mut Emitter) -> Outcome {
        match emitter.step.kind {
            Kind::FrameAddress(offset) => frame::address(emitter, offset),
            _ => compute_bytewise(emitter),
        }
    }

    fn compare(&self, emitter: &mut Emitter, relation: Relation, targets: [Label; 2]) -> Outcome {
        compare::bytewise(emitter, relation, targets)
    }

    fn enter_handler(&self, writer: &mut Writer, preserved: &Preserved) {
        interrupt::enter(writer, preserved);
    }

    fn leave_handler(&self, writer: &mut Writer, preserved: &Preserved) {
        interrupt::leave(writer, preserved);
    }

    fn handler_stack(&self, preserved: &Preserved) -> u32 {
        preserved.least_stack().saturating_add(interrupt::extra_stack(preserved))
    }

    fn enter(&self, emitter: &mut Emitter) -> Outcome {
        frame::enter(emitter)
    }

    fn leave(&self, emitter: &mut Emitter) -> Outcome {
        frame::leave(emitter)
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
