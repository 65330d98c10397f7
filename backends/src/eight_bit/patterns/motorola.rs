//! What the 6800 and the 6809 have in common: words in A and B together, or in an index register.

use arrayvec::ArrayVec;

use super::arithmetic::{action, combine_byte, finish_sum};
use super::compare::{fork, is_tested};
use super::moves::is_needless;
use crate::eight_bit::instruction::{Action, Argument, Flag, Instruction, Label};
use crate::eight_bit::operand::{Area, Byte, Location, ZERO, as_number};
use crate::eight_bit::register::{Lanes, Register};
use crate::eight_bit::routine::{Kind, Operator, Overflow};
use crate::eight_bit::select::{Emitter, Outcome, Rejected};

/// The flags that an instruction writes on both CPUs.
pub fn flags_written(instruction: &Instruction) -> Lanes {
    use Action::*;
    let tested = Lanes::ZERO | Lanes::NEGATIVE | Lanes::OVERFLOW;
    match instruction.action {
        Load | Store | And | Or | Xor | Increment | Decrement | Test => tested,
        Add | AddWithCarry | Subtract | SubtractWithCarry | Compare | Negate | Complement
        | Clear => Lanes::FLAGS,
        ShiftLeft | ShiftRight | ShiftRightSigned | RotateLeft | RotateRight => Lanes::FLAGS,
        SetCarry | ClearCarry => Lanes::CARRY,
        _ => Lanes::NONE,
    }
}

/// D, and the pointer registers.
fn word_registers(emitter: &Emitter) -> &'static [Register] {
    &emitter.cpu.registers[..emitter.cpu.pointer_registers.len() + 1]
}

/// The ways of computing with whole words.
pub fn compute_words(emitter: &mut Emitter) -> Outcome {
    emitter.require(emitter.step.outputs[0].len().is_multiple_of(2))?;
    match emitter.step.kind {
        Kind::Move | Kind::VolatileMove => move_words(emitter),
        Kind::Arithmetic(operator, overflow) => in_accumulators(emitter, operator, overflow),
        _ => Err(Rejected),
    }
}

fn move_words(emitter: &mut Emitter) -> Outcome {
    let (to, from) = (&emitter.step.outputs[0], &emitter.step.inputs[0]);
    let registers = word_registers(emitter);
    let usual = emitter.pick(registers)?;
    let mut words: ArrayVec<_, 2> = to.chunks(2).zip(from.chunks(2)).collect();
    if emitter.must_start_high() {
        words.reverse();
    }
    for (to, from) in words {
        if !to.iter().zip(from).all(|(&to, &from)| is_needless(emitter, to, from)) {
            let register =
                emitter.holder(registers, from).filter(|_| usual == registers[0]).unwrap_or(usual);
            emitter.load(register, from)?;
            emitter.store(register, to)?;
        }
    }
    Ok(())
}

fn in_accumulators(emitter: &mut Emitter, operator: Operator, overflow: Overflow) -> Outcome {
    let (to, inputs) = (&emitter.step.outputs[0], &emitter.step.inputs);
    let constant = inputs[1].iter().all(|byte| byte.is_constant());
    let exchanged =
        operator != Operator::Subtract && (!constant || inputs[0][1] == ZERO) && emitter.either();
    let (left, right) = if exchanged { (&inputs[1], &inputs[0]) } else { (&inputs[0], &inputs[1]) };
    if operator == Operator::Subtract
        && to.len() == 2
        && as_number(left) == Some(0)
        && !matches!(overflow, Overflow::Fails(_))
    {
        return negate_word(emitter, to, right);
    }
    for start in (0..to.len()).step_by(2) {
        let word = start..start + 2;
        emitter.load(Register::D, &left[word.clone()])?;
        combine_word(emitter, operator, &right[word.clone()], start > 0)?;
        if word.end == to.len() {
            finish_sum(emitter, operator, overflow)?;
        }
        emitter.deliver(Register::D, &to[word])?;
    }
    Ok(())
}

/// Combines a word with A and B.
pub fn combine_word(
    emitter: &mut Emitter,
    operator: Operator,
    right: &[Byte],
    with_carry: bool,
) -> Outcome {
    let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
    if is_sum && !with_carry && emitter.has_word_accumulator() && emitter.is_word(right) {
        emitter.apply(action(operator, false), Register::D, right)?;
        emitter.lock(Lanes::CARRY);
        return Ok(());
    }
    emitter.rescue(Register::D, true)?;
    let locked = Register::D.lanes() | if with_carry { Lanes::CARRY } else { Lanes::NONE };
    emitter.keeping(locked, |emitter| {
        combine_byte(emitter, operator, Register::B, right[0], with_carry)?;
        combine_byte(emitter, operator, Register::A, right[1], true)
    })?;
    emitter.lock(if is_sum { Lanes::CARRY } else { Lanes::NONE });
    Ok(())
}

fn negate_word(emitter: &mut Emitter, to: &[Byte], from: &[Byte]) -> Outcome {
    emitter.load(Register::D, from)?;
    emitter.rescue(Register::D, true)?;
    emitter.operate(Action::Negate, Register::A)?;
    emitter.operate(Action::Negate, Register::B)?;
    emitter.emit(Action::SubtractWithCarry, Some(Register::A), Argument::Immediate(ZERO))?;
    emitter.deliver(Register::D, to)
}

/// Whether two words are equal, using a register that can compare words.
pub fn equal_words(
    emitter: &mut Emitter,
    register: Register,
    left: &[Byte],
    right: &[Byte],
    targets: [Label; 2],
) -> Outcome {
    emitter.load(register, left)?;
    if !(as_number(right) == Some(0) && is_tested(emitter, left, false)) {
        emitter.apply(Action::Compare, register, right)?;
    }
    fork(emitter, Flag::Equal, targets)
}

/// How far above the top of the stack a saved variable or part of the frame is.
pub fn stack_offset(emitter: &Emitter, location: Location) -> Location {
    let below = if location.area == Area::Frame { emitter.context.routine.saves_bytes } else { 0 };
    Location::number(location.offset).plus(below as i32)
}
