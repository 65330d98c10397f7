//! The 6809 as the 8-bit code generator sees it.

mod combine;
mod instructions;
mod interrupt;
mod words;

use crosspas_ir::Fault;

use crate::eight_bit::convention::Passing;
use crate::eight_bit::cpu::{Addressing, Cpu, Facts, PrimitiveConvention, Speller, Stack};
use crate::eight_bit::instruction::Register::{A, B, D, S, U, X, Y};
use crate::eight_bit::instruction::{Action, Argument, Flag, Instruction, Label, Lanes};
use crate::eight_bit::interrupt::Preserved;
use crate::eight_bit::operand::{Address, Area, Byte, Location, Operand, Primitive, Symbol};
use crate::eight_bit::patterns::{compare, compute_bytewise, fail_before, motorola};
use crate::eight_bit::routine::{Kind, Relation};
use crate::eight_bit::select::{Emitter, Outcome, Rejected};
use crate::generator::Writer;
use crate::opcode_table::Opcode;

pub struct M6809;

impl Cpu for M6809 {
    fn facts(&self) -> &'static Facts {
        &Facts {
            registers: &[D, X, U, Y, B, A],
            accumulators: &[B, A],
            byte_registers: &[B, A],
            pointer_registers: &[X, U, Y],
            carry_is_borrow: true,
            has_multiply: true,
            addressing: Addressing::AnyOffset,
            stack: Stack::Addressable,
            word_arguments: &[&[D], &[X], &[U]],
            callee_register: Some(Y),
            load_byte_argument: "ldb",
            relaxed_jump: "jra",
            relaxed_call: "jbsr",
            kept_by_primitives: &[Y, U],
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
        use Passing::{Register, Scratch};
        let (arguments, results) = match primitive {
            Primitive::Multiply16 => (vec![Register(D), Register(X)], vec![Register(D)]),
            Primitive::Divide16Signed | Primitive::Divide16Unsigned => {
                (vec![Register(D), Register(X)], vec![Register(D), Register(X)])
            }
            Primitive::Copy | Primitive::Fill => {
                (vec![Register(X), Scratch(0), Register(D)], vec![])
            }
            _ => return None,
        };
        Some(PrimitiveConvention { arguments, results })
    }

    fn reach(&self, emitter: &mut Emitter, byte: Byte) -> Outcome<Argument> {
        match byte {
            Byte::Memory(location @ Location { area: Area::Saves | Area::Frame, .. }) => {
                Ok(Argument::Indexed(S, motorola::stack_offset(emitter, location)))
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
            Kind::FrameAddress(offset) => words::frame_address(emitter, offset),
            Kind::Multiply => words::multiply(emitter),
            Kind::SignFill => words::sign_fill(emitter),
            Kind::Shift(..) => compute_bytewise(emitter),
            _ if emitter.step.outputs[0].len() == 1 => compute_bytewise(emitter),
            _ => emitter.pick(&[motorola::compute_words, compute_bytewise, words::sum_in_index])?(
                emitter,
            ),
        }
    }

    fn compare(&self, emitter: &mut Emitter, relation: Relation, targets: [Label; 2]) -> Outcome {
        if emitter.step.inputs[0].len() > 1 && !emitter.either() {
            words::compare(emitter, relation, targets)
        } else {
            compare::bytewise(emitter, relation, targets)
        }
    }

    fn enter_handler(&self, writer: &mut Writer, preserved: &Preserved) {
        interrupt::enter(writer, preserved);
    }

    fn leave_handler(&self, writer: &mut Writer, preserved: &Preserved) {
        interrupt::leave(writer, preserved);
    }

    fn enter(&self, emitter: &mut Emitter) -> Outcome {
        let frame = emitter.context.frame;
        if let Some(need) = frame.test {
            let (limit, enough) =
                (Location::symbol(Symbol::StackLimit).plus(need as i32), emitter.new_label());
            emitter.emit(Action::Compare, Some(S), Argument::ImmediateWord(limit))?;
            emitter.branch(Flag::CarryClear, enough)?;
            fail_before(emitter, Fault::Stack, enough)?;
        }
        move_stack_pointer(emitter, (frame.hardware as i32).wrapping_neg())
    }

    fn leave(&self, emitter: &mut Emitter) -> Outcome {
        move_stack_pointer(emitter, emitter.context.frame.hardware as i32)
    }

    fn combine(&self, code: &mut Vec<Instruction>, live_after: &[Lanes]) -> bool {
        combine::combine(code, live_after)
    }
}

fn move_stack_pointer(emitter: &mut Emitter, distance: i32) -> Outcome {
    match distance {
        0 => Ok(()),
        _ => emitter.emit(
            Action::LoadAddress,
            Some(S),
            Argument::Indexed(S, Location::number(0).plus(distance)),
        ),
    }
}

fn reach_through(emitter: &mut Emitter, address: &Address, offset: u8) -> Outcome<Argument> {
    let displacement = address.displacement.plus(offset.into());
    if let Some(index) = address.index {
        let base = address.pointer.map_or_else(|| displacement.address(), Operand::from_iter);
        return words::indexed(emitter, &base, index);
    }
    let pointer = address.pointer.ok_or(Rejected)?;
    let registers = emitter.facts.pointer_registers;
    if let Some(holder) = emitter.holder(registers, &pointer) {
        return Ok(Argument::Indexed(holder, displacement));
    }
    if displacement == Location::number(0) && emitter.either() {
        return match emitter.argument(&pointer)? {
            Argument::Memory(location) => Ok(Argument::Indirect(location)),
            Argument::Indexed(base, offset) => Ok(Argument::IndexedIndirect(base, offset)),
            _ => Err(Rejected),
        };
    }
    if displacement.area != Area::Fixed && emitter.either() {
        let base = words::pick_register(emitter, &displacement.address())?;
        emitter.load(D, &pointer)?;
        emitter.keeping(D.lanes(), |emitter| emitter.load(base, &displacement.address()))?;
        return Ok(Argument::Accumulated(base, D));
    }
    let register = words::pick_register(emitter, &pointer)?;
    emitter.load(register, &pointer)?;
    Ok(Argument::Indexed(register, displacement))
}
