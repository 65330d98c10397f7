//! Has accesses through a pointer step it, with `(a0)+` and `-(a0)`, in place of an addition or of
//! displacements.

use crosspas_ir::Flow;

use super::live::Live;
use crate::m68000::generate::code::{
    Base, Class, Code, Constant, Instruction, Op, Operand, Register, Registers, Size,
};

/// How far from the step of a pointer its uses are looked for.
const WINDOW: usize = 64;

pub fn step_pointers(code: &mut Code, flow: &Flow) {
    let live = Live::new(code, flow);
    for &block in &flow.order {
        let live_after = live.after_each(code, block);
        let instructions = &mut code.blocks[block].instructions;
        let mut absorbed = vec![false; instructions.len()];
        for (index, live) in live_after.into_iter().enumerate() {
            absorbed[index] = absorb_addition(instructions, index);
            if absorbed[index] {
                instructions[index] = Instruction::bare(Op::Undefined);
            } else {
                walk_to_last_use(&mut instructions[..=index], live);
            }
        }
        let mut absorbed = absorbed.into_iter();
        instructions.retain(|_| absorbed.next() == Some(false));
    }
}

/// Returns whether the instruction at `index` adds to a pointer, and others now do that for it.
fn absorb_addition(instructions: &mut [Instruction], index: usize) -> bool {
    let addition = instructions[index];
    let (Some(step), Some(pointer)) = (addition.constant_step(), addition.destination.register())
    else {
        return false;
    };
    let (before, after) = instructions.split_at_mut(index);
    pointer.class() == Class::Address
        && addition.size == Size::Long
        && (take_step(plain_end(before, pointer), pointer, 0, step)
            || take_step(plain_start(&mut after[1..], pointer), pointer, step, step))
}

/// Lets accesses to one element after another step a pointer that is not needed after the last.
fn walk_to_last_use(instructions: &mut [Instruction], live: Registers) {
    let Some(&last) = instructions.last() else { return };
    for (operand, size) in last.operands().into_iter().zip([last.source_size(), last.size]) {
        if let Some(Base::Register(pointer, _)) = operand.address().map(|address| address.base)
            && let Some(bytes @ 1..0x8000) = displacement_from(operand, pointer)
            && !live.contains(pointer)
        {
            take_step(plain_end(instructions, pointer), pointer, 0, bytes + size.bytes());
        }
    }
}

/// Whether all that an instruction does with a pointer is to add displacements to it.
fn is_plain(instruction: &Instruction, pointer: Register) -> bool {
    let mut mentions = 0;
    instruction.for_each_register(|register, _| mentions += usize::from(register == pointer));
    let displaced =
        instruction.operands().into_iter().filter_map(|it| displacement_from(it, pointer));
    mentions == displaced.count()
        && !instruction.writes().contains(pointer)
        && !matches!(instruction.op, Op::Call(_) | Op::Return(_))
}

fn plain_start(instructions: &mut [Instruction], pointer: Register) -> &mut [Instruction] {
    let length = instructions.iter().take(WINDOW).take_while(|it| is_plain(it, pointer)).count();
    &mut instructions[..length]
}

fn plain_end(instructions: &mut [Instruction], pointer: Register) -> &mut [Instruction] {
    let length =
        instructions.iter().rev().take(WINDOW).take_while(|it| is_plain(it, pointer)).count();
    let start = instructions.len() - length;
    &mut instructions[start..]
}

/// Rewrites instructions to move a pointer by `step`, if they can. Their displacements suppose that
/// it has moved by `supposed` already.
fn take_step(
    instructions: &mut [Instruction],
    pointer: Register,
    supposed: i32,
    step: i32,
) -> bool {
    let mut trial = instructions.to_vec();
    let mut moved = 0;
    for instruction in &mut trial {
        let sizes = [instruction.source_size(), instruction.size];
        let accesses = instruction.op != Op::LoadAddress;
        for (operand, size) in instruction.operands_mut().into_iter().zip(sizes) {
            let Some(bytes) = displacement_from(operand, pointer) else { continue };
            let Operand::Memory(address) = operand else { continue };
            let (bytes, width) = (bytes.wrapping_add(supposed) - moved, size.bytes());
            address.displacement = Constant::default();
            // `move.l` to `-(a0)` writes the low word first.
            let may_retreat = accesses && !(address.exact && size == Size::Long);
            if accesses && bytes == 0 && moved + width <= step {
                (address.base, moved) = (Base::PostIncrement(pointer), moved + width);
            } else if may_retreat && bytes == -width && moved - width >= step {
                (address.base, moved) = (Base::PreDecrement(pointer), moved - width);
            } else if i16::try_from(bytes).is_ok() {
                address.displacement = Constant::number(bytes);
            } else {
                return false;
            }
        }
    }
    if moved == step {
        instructions.copy_from_slice(&trial);
    }
    moved == step
}

fn displacement_from(operand: &Operand, pointer: Register) -> Option<i32> {
    let address = operand.address()?;
    let plain = address.base == Base::Register(pointer, Size::Long) && address.index.is_none();
    address.displacement.as_number().filter(|_| plain)
}
