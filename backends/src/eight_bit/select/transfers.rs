//! Getting operands into registers and results out of them, in the cheapest ways.

use arrayvec::ArrayVec;

use super::emitter::{Emitter, Outcome, Rejected};
use super::numbering::Content;
use super::state::Contents;
use crate::eight_bit::instruction::{Action, Argument};
use crate::eight_bit::operand::{Byte, TEMPORARY, as_constant_word};
use crate::eight_bit::register::{Lanes, Register};
use crate::eight_bit::routine::Kind;
use crate::generator::Goal;

/// The halves of D, each with its byte of a word.
fn halves(word: &[Byte], high_first: bool) -> [(Register, &[Byte]); 2] {
    let (low, high) = ((Register::B, &word[..1]), (Register::A, &word[1..]));
    if high_first { [high, low] } else { [low, high] }
}

impl Emitter<'_> {
    /// Whether the step must take its most significant byte first, as that has the lowest address.
    pub fn must_start_high(&self) -> bool {
        self.step.kind == Kind::VolatileMove && self.context.routine.big_endian
    }

    /// Puts a byte or a word in a register, unless it is there.
    pub fn load(&mut self, register: Register, bytes: &[Byte]) -> Outcome {
        let wanted = self.contents(bytes);
        if self.registers().holds(register, &wanted) {
            return Ok(());
        }
        self.require(!self.is_locked(register.lanes()))?;
        self.rescue(register, false)?;
        if !self.load_from_registers(register, &wanted)? {
            self.load_from_memory(register, bytes, &wanted)?;
        }
        self.assign(register, &wanted);
        Ok(())
    }

    fn load_from_registers(&mut self, register: Register, wanted: &[Content]) -> Outcome<bool> {
        if let [wanted] = *wanted {
            let present = self.registers().contents(register)[0];
            for (action, amount) in [(Action::Increment, 1), (Action::Decrement, 0xFF)] {
                let near = wanted != Content::UNKNOWN && present.plus(amount) == wanted;
                if near && self.has(action, Some(register), Argument::None) {
                    return self.prepare(action, register, Argument::None).map(|()| true);
                }
            }
        }
        let mut sources = self.cpu.registers.iter().copied();
        let Some(source) = sources.find(|&source| {
            self.registers().holds(source, wanted) && self.can_copy(register, source)
        }) else {
            return Ok(false);
        };
        // The 6809, the only one that can load an address, takes longer to transfer than to load.
        let slow_transfers =
            self.has(Action::LoadAddress, Some(Register::X), Argument::at(Register::X));
        if slow_transfers && self.either() {
            return Ok(false);
        }
        self.copy(register, source).map(|()| true)
    }

    fn load_from_memory(
        &mut self,
        register: Register,
        bytes: &[Byte],
        wanted: &[Content],
    ) -> Outcome {
        let known =
            |(&byte, content): (&Byte, &Content)| content.as_number().map_or(byte, Byte::Number);
        let constant: ArrayVec<Byte, 2> = bytes.iter().zip(wanted).map(known).collect();
        let bytes = if constant.iter().all(|byte| byte.is_constant()) { &constant } else { bytes };
        if register == Register::D && self.loads_by_halves(bytes) {
            let high_first = self.holds(Register::B, &bytes[1..])
                || self.must_start_high() && !self.holds(Register::A, &bytes[..1]);
            let halves = halves(bytes, high_first);
            self.load(halves[0].0, halves[0].1)?;
            return self
                .keeping(halves[0].0.lanes(), |emitter| emitter.load(halves[1].0, halves[1].1));
        }
        if bytes == [Byte::Number(0)]
            && !self.is_locked(Lanes::CARRY)
            && self.has(Action::Clear, Some(register), Argument::None)
        {
            return self.prepare(Action::Clear, register, Argument::None);
        }
        let argument = self.argument(bytes)?;
        self.prepare(Action::Load, register, argument)
    }

    fn loads_by_halves(&mut self, bytes: &[Byte]) -> bool {
        let half_done =
            self.holds(Register::B, &bytes[..1]) || self.holds(Register::A, &bytes[1..]);
        !self.has_word_accumulator()
            || !self.is_word(bytes)
            || (half_done || bytes == [Byte::Number(0); 2]) && self.either()
    }

    pub fn has_word_accumulator(&self) -> bool {
        self.has(Action::Load, Some(Register::D), Argument::Memory(TEMPORARY))
    }

    /// Whether one instruction can take both bytes.
    pub fn is_word(&self, bytes: &[Byte]) -> bool {
        as_constant_word(bytes).is_some() || self.context.routine.is_contiguous(bytes)
    }

    fn can_copy(&self, to: Register, from: Register) -> bool {
        to != from
            && to.size() == from.size()
            && self.has(Action::Load, Some(to), Argument::Register(from))
    }

    fn copy(&mut self, to: Register, from: Register) -> Outcome {
        let contents = self.registers().contents(from);
        if self.has(Action::LoadAddress, Some(to), Argument::at(from)) {
            self.prepare(Action::LoadAddress, to, Argument::at(from))?;
        } else {
            self.prepare(Action::Load, to, Argument::Register(from))?;
        }
        self.assign(to, &contents);
        Ok(())
    }

    /// Before a register is overwritten, perhaps copies it to another so that it need not be
    /// stored. With `consumed`, the step has no more use for it.
    pub fn rescue(&mut self, register: Register, consumed: bool) -> Outcome {
        if self.context.goal == Goal::Quick || !self.is_precious(register, consumed) {
            return Ok(());
        }
        let is_free = |&other: &Register| {
            self.can_copy(other, register)
                && !self.is_locked(other.lanes())
                && !self.is_precious(other, false)
        };
        let free: ArrayVec<Register, 4> =
            self.cpu.registers.iter().copied().filter(is_free).collect();
        match self.choose(free.len() + 1) {
            0 => Ok(()),
            choice => self.copy(free[choice - 1], register),
        }
    }

    /// Whether a register has the only copy of something that has not been stored yet.
    fn is_precious(&self, register: Register, consumed: bool) -> bool {
        let lanes = &self.registers().lanes;
        register.lane_numbers().iter().all(|&lane| {
            let only = lanes.iter().filter(|&&other| other == lanes[lane]).count() == 1;
            only && self.state.unpaid.iter().any(|unpaid| {
                let replaced = || {
                    self.contents.after.iter().any(|(byte, new)| {
                        byte.pool_offset() == Some(unpaid.offset) && *new != unpaid.content
                    })
                };
                unpaid.content == lanes[lane]
                    && !(consumed && (self.contents.dead.contains(&unpaid.offset) || replaced()))
            })
        })
    }

    /// The argument that reads or writes a byte or a whole word. Use it in the next instruction.
    pub fn argument(&mut self, bytes: &[Byte]) -> Outcome<Argument> {
        match *bytes {
            [byte] if byte.is_constant() => Ok(Argument::Immediate(byte)),
            [byte] => (self.cpu.patterns.reach)(self, byte),
            _ if let Some(word) = as_constant_word(bytes) => Ok(Argument::ImmediateWord(word)),
            [_, high] if self.is_word(bytes) => (self.cpu.patterns.reach)(self, high),
            _ => Err(Rejected),
        }
    }

    /// Adds, compares or otherwise combines an operand with a register.
    pub fn apply(&mut self, action: Action, register: Register, bytes: &[Byte]) -> Outcome {
        if action != Action::Compare {
            self.rescue(register, true)?;
        }
        let other = self.holder(self.cpu.accumulators, bytes).map(Argument::Register);
        let argument = match other.filter(|&other| self.has(action, Some(register), other)) {
            Some(other) => other,
            None => self.keeping(register.lanes(), |emitter| emitter.argument(bytes))?,
        };
        self.emit(action, Some(register), argument)
    }

    /// Shifts, steps, clears or tests a byte of memory.
    pub fn modify(&mut self, action: Action, byte: Byte) -> Outcome {
        let argument = self.argument(&[byte])?;
        self.emit(action, None, argument)
    }

    pub fn store(&mut self, register: Register, bytes: &[Byte]) -> Outcome {
        if register == Register::D && !self.has_word_accumulator() {
            let halves = halves(bytes, self.must_start_high());
            return self.keeping(register.lanes(), |emitter| {
                halves.into_iter().try_for_each(|(half, byte)| emitter.store(half, byte))
            });
        }
        let homes: ArrayVec<u16, 2> = bytes.iter().filter_map(|byte| byte.pool_offset()).collect();
        if let Some(&start) = homes.iter().min() {
            return self.store_at_home(register, start, &homes);
        }
        let argument = self.keeping(register.lanes(), |emitter| emitter.argument(bytes))?;
        self.emit(Action::Store, Some(register), argument)?;
        if self.cpu.carry_is_borrow {
            // Motorola's stores test what they store.
            self.note_tested(&self.registers().contents(register), true);
        }
        Ok(())
    }

    /// Records that a register holds part of the step's result.
    fn produce(&mut self, register: Register, output: &[Byte]) {
        let results: Contents = output.iter().map(|&byte| self.result(byte)).collect();
        self.assign(register, &results);
    }

    /// Stores the part of the step's result that a register holds.
    pub fn deliver(&mut self, register: Register, output: &[Byte]) -> Outcome {
        self.produce(register, output);
        self.store(register, output)
    }

    /// Copies the stack pointer to an index register, unless it is there.
    pub fn load_stack_pointer(&mut self, register: Register) -> Outcome {
        let wanted = &Content::STACK[..register.size()];
        if !self.registers().holds(register, wanted) {
            self.prepare(Action::Load, register, Argument::Register(Register::S))?;
            self.assign(register, wanted);
        }
        Ok(())
    }

    pub fn set_carry(&mut self, carry: bool) -> Outcome {
        if self.registers().carry != Some(carry) {
            let action = if carry { Action::SetCarry } else { Action::ClearCarry };
            self.emit(action, None, Argument::None)?;
            self.note_carry(carry);
        }
        Ok(())
    }
}
