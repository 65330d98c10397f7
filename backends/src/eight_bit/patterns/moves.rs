//! Moves, a byte at a time.

use crate::eight_bit::instruction::{Action, Argument};
use crate::eight_bit::operand::{Byte, TEMPORARY, ZERO};
use crate::eight_bit::routine::Kind;
use crate::eight_bit::select::{Emitter, Outcome};

pub fn bytewise(emitter: &mut Emitter) -> Outcome {
    let (to, from) = (&emitter.step.outputs[0], &emitter.step.inputs[0]);
    let downwards = emitter.must_start_high()
        || to.len() > 1 && emitter.step.kind == Kind::Move && emitter.either();
    for turn in 0..to.len() {
        let index = if downwards { to.len() - 1 - turn } else { turn };
        if !is_needless(emitter, to[index], from[index]) {
            move_byte(emitter, to[index], from[index], to.len() <= 2)?;
        }
    }
    Ok(())
}

/// Whether moving a byte would make no difference.
pub fn is_needless(emitter: &Emitter, to: Byte, from: Byte) -> bool {
    emitter.step.kind != Kind::VolatileMove && (to == from || emitter.is_dead(to))
}

/// With `thorough`, tries every register, not just the usual one.
pub fn move_byte(emitter: &mut Emitter, to: Byte, from: Byte, thorough: bool) -> Outcome {
    let registers = emitter.cpu.byte_registers;
    // Clearing reads the byte first, which a device would notice.
    let clears = from == ZERO
        && emitter.step.kind != Kind::VolatileMove
        && emitter.has(Action::Clear, None, Argument::Memory(TEMPORARY));
    let register = match emitter.holder(registers, &[from]) {
        // The 6502's index registers cannot be stored everywhere.
        Some(holder) if to.pool_offset().is_some() || holder == registers[0] => holder,
        Some(holder) => emitter.pick(&[holder, registers[0]])?,
        None if clears && emitter.either() => return emitter.modify(Action::Clear, to),
        None if thorough => emitter.pick(registers)?,
        None => registers[0],
    };
    emitter.load(register, &[from])?;
    emitter.store(register, &[to])
}
