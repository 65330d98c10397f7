//! Forms that the 68000 has for short runs of instructions: stepping modes, `dbra`, `lea`,
//! tests of pointers, and tail calls.

use crosspas_ir::Flow;

use super::live::Live;
use crate::m68000::generate::code::{
    Address, Base, Call, Class, Code, CodeBlock, Condition, Constant, Instruction, Kind, Op,
    Operand, Register, Registers, Size,
};

/// How far back from the step of a pointer its uses are looked for.
const STEP_WINDOW: usize = 64;

pub fn fuse(code: &mut Code) {
    for block in code.blocks.items_mut() {
        step_pointers(&mut block.instructions);
        add_by_lea(&mut block.instructions);
        count_down(block);
    }
}

/// An address register has no `tst`, but a move to a free data register sets the same flags.
pub fn test_pointers_by_moving(code: &mut Code, flow: &Flow, spare: Registers) {
    let live = Live::new(code, flow);
    let spare = (spare | code.changed()) & Registers::DATA;
    for &block in &flow.order {
        let live_after = live.after_each(code, block);
        for (instruction, live) in code.blocks[block].instructions.iter_mut().zip(live_after) {
            if instruction.op == Op::Compare
                && instruction.source.number() == Some(0)
                && Kind::of(&instruction.destination) == Kind::Address
                && let Some(free) = (spare - live).iter().next()
            {
                (instruction.op, instruction.source) = (Op::Move, instruction.destination);
                instruction.destination = free.into();
            }
        }
    }
}

/// Has accesses through a pointer do the work of an addition to it, with `(a0)+` or `-(a0)`.
fn step_pointers(instructions: &mut Vec<Instruction>) {
    let mut index = 0;
    while index < instructions.len() {
        let instruction = instructions[index];
        if let (Some(step), Some(pointer)) =
            (instruction.constant_step(), instruction.destination.register())
            && pointer.class() == Class::Address
            && instruction.size == Size::Long
            && (absorb_step(
                &mut instructions[index.saturating_sub(STEP_WINDOW)..index],
                pointer,
                step,
            ) || absorb_step_down(&mut instructions[index + 1..], pointer, step))
        {
            instructions.remove(index);
        } else {
            index += 1;
        }
    }
}

/// Rewrites the instructions before a step so that they leave the pointer stepped, if they can.
fn absorb_step(before: &mut [Instruction], pointer: Register, step: i32) -> bool {
    let blocks = |it: &Instruction| {
        let mut accesses = 0;
        let mut mentions = 0;
        it.for_each_register(|register, _| mentions += i32::from(register == pointer));
        for operand in it.operands() {
            accesses += i32::from(displacement_from(operand, pointer).is_some());
        }
        mentions != accesses || it.writes().contains(pointer) || matches!(it.op, Op::Call(_))
    };
    let start = before.iter().rposition(blocks).map_or(0, |index| index + 1);
    let mut trial = before[start..].to_vec();
    let mut moved = 0;
    for instruction in &mut trial {
        let sizes = [instruction.source_size(), instruction.size];
        let accesses = instruction.op != Op::LoadAddress;
        for (operand, size) in instruction.operands_mut().into_iter().zip(sizes) {
            let Some(bytes) = displacement_from(operand, pointer) else { continue };
            let Operand::Memory(address) = operand else { continue };
            let (bytes, width) = (bytes - moved, size.bytes());
            address.displacement = Constant::default();
            if accesses && bytes == 0 && moved + width <= step {
                (address.base, moved) = (Base::PostIncrement(pointer), moved + width);
            } else if accesses && bytes == -width && moved - width >= step {
                (address.base, moved) = (Base::PreDecrement(pointer), moved - width);
            } else if i16::try_from(bytes).is_ok() {
                address.displacement = Constant::number(bytes);
            } else {
                return false;
            }
        }
    }
    if moved == step {
        before[start..].copy_from_slice(&trial);
    }
    moved == step
}

/// Makes the first access after a step downwards take that step, if it is of the same size.
fn absorb_step_down(after: &mut [Instruction], pointer: Register, step: i32) -> bool {
    let involved = |it: &&mut Instruction| (it.reads() | it.writes()).contains(pointer);
    let Some(user) = after.iter_mut().take(STEP_WINDOW).find(involved) else { return false };
    let sizes = [user.source_size(), user.size];
    let alone = user.source.mentions(pointer) != user.destination.mentions(pointer);
    let accesses = !matches!(user.op, Op::LoadAddress | Op::Call(_));
    for (operand, size) in user.operands_mut().into_iter().zip(sizes) {
        if alone
            && accesses
            && displacement_from(operand, pointer) == Some(0)
            && step == -size.bytes()
            && let Operand::Memory(address) = operand
        {
            address.base = Base::PreDecrement(pointer);
            return true;
        }
    }
    false
}

fn displacement_from(operand: &Operand, pointer: Register) -> Option<i32> {
    let address = operand.address()?;
    let plain = address.base == Base::Register(pointer, Size::Long) && address.index.is_none();
    address.displacement.as_number().filter(|_| plain)
}

/// Copies a pointer and adds a constant to it in one instruction.
fn add_by_lea(instructions: &mut Vec<Instruction>) {
    instructions.dedup_by(|add, copy| {
        let (Some((from, to)), Some(step)) = (copy.as_copy(), add.constant_step()) else {
            return false;
        };
        let joins = [from, to].map(Register::class) == [Class::Address; 2]
            && [copy.size, add.size] == [Size::Long; 2]
            && add.destination == to.into()
            && i16::try_from(step).is_ok();
        if joins {
            (copy.op, copy.source) = (Op::LoadAddress, Address::at(from, step).into());
        }
        joins
    });
}

/// Ends a block with `dbra` if it decrements a word and branches on whether that gave -1.
fn count_down(block: &mut CodeBlock) {
    let [.., step, compare, branch] = block.instructions[..] else { return };
    if let Op::Branch(condition @ (Condition::Equal | Condition::NotEqual)) = branch.op
        && (compare.op, compare.source.number()) == (Op::Compare, Some(-1))
        && step.constant_step() == Some(-1)
        && [step.size, compare.size] == [Size::Word; 2]
        && step.destination == compare.destination
        && Kind::of(&step.destination) == Kind::Data
    {
        block.instructions.truncate(block.instructions.len() - 3);
        block.instructions.push(Instruction { op: Op::CountDown, source: Operand::None, ..step });
        if condition == Condition::Equal {
            block.successors.reverse();
        }
    }
}

/// Jumps to a routine instead of calling it and returning, if it changes none of `preserved`.
/// The caller must have nothing on the stack that the callee could see.
pub fn make_tail_calls(code: &mut Code, preserved: Registers) {
    for block in code.blocks.items_mut() {
        if let [.., last_call, end] = &mut block.instructions[..]
            && let (Op::Call(call), Op::Return(results)) = (last_call.op, end.op)
            && !(last_call.reads() | call.clobbers).meets(preserved)
        {
            last_call.op = Op::TailCall(Call {
                arguments: call.arguments | (results - call.clobbers),
                ..call
            });
            block.instructions.pop();
        }
    }
}
