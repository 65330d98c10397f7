//! Shifts, by constants and by variables.

use crosspas_ir::{Range, Signedness, Value};

use super::Selector;
use crate::generator::Goal;
use crate::m68000::generate::code::{
    Condition, Extension, Op, Operand, Overflow, Register, Shift, Size,
};

const HIGH_WORD: i32 = -0x1_0000;

impl Selector<'_> {
    pub(super) fn shift_left(&mut self, value: Value, count: i32, size: Size, result: Register) {
        self.copy_to(
            value,
            if size == Size::Long && count >= 16 { Size::Word } else { size },
            result,
        );
        let bounds = self.bounds(value, Signedness::Signed);
        let fits = || {
            Range::new(bounds.low << count, bounds.high << count)
                .within(Range::all_signed(size.ty()))
        };
        if count <= self.most_doublings(size) && fits() {
            (0..count).for_each(|_| self.emit(Op::Add(Overflow::Never), size, result, result));
        } else {
            self.shift_by(Shift::Left, size, count, result);
        }
    }

    /// Up to this count, additions are better than a shift to the left.
    fn most_doublings(&self, size: Size) -> i32 {
        if self.goal == Goal::Speed && size != Size::Long { 2 } else { 1 }
    }

    /// The bits that come in from the left matter, so this is done as wide as the operand is.
    pub(super) fn shift_right(
        &mut self,
        value: Value,
        sign: Signedness,
        [left, count]: [Value; 2],
    ) {
        let (result, wanted) = self.result(value);
        let narrow = self.size_of(left) == Size::Long && self.fits(left, Size::Word, sign);
        let size = if narrow && wanted < Size::Long { Size::Word } else { self.size_of(left) };
        let work = self.temporary(size);
        self.copy_to(left, size, work);
        match self.number(count, Size::Byte) {
            Some(count @ 16..32) if size == Size::Long && wanted < Size::Long => {
                self.emit(Op::Swap, size, Operand::None, work);
                let half = self.temporary(Size::Word);
                self.emit(Op::Move, Size::Word, work, half);
                self.shift_by(Shift::Right(sign), Size::Word, count - 16, half);
                self.emit(Op::Move, wanted, half, result);
            }
            _ => {
                self.shift(Shift::Right(sign), size, count, work);
                self.emit(Op::Move, wanted, work, result);
            }
        }
    }

    pub(super) fn shift(&mut self, shift: Shift, size: Size, count: Value, target: Register) {
        if let Some(count) = self.number(count, Size::Byte) {
            return self.shift_by(shift, size, count & 0xFF, target);
        }
        let mut register = self.register(count, Size::Byte);
        if self.bounds(count, Signedness::Unsigned).high > 63 {
            // The CPU takes counts modulo 64, so a larger one is made all ones.
            let limited = self.temporary(Size::Byte);
            self.emit(Op::Compare, Size::Byte, 63, register);
            self.emit(Op::Set(Condition::Higher), Size::Byte, Operand::None, limited);
            self.emit(Op::Or, Size::Byte, register, limited);
            register = limited;
        }
        self.emit(Op::Shift(shift), size, register, target);
    }

    pub(super) fn shift_by(&mut self, shift: Shift, size: Size, count: i32, target: Register) {
        let signed = shift == Shift::Right(Signedness::Signed);
        match count {
            0 => {}
            _ if count >= size.bits() && !signed => self.emit(Op::Move, size, 0, target),
            _ if signed && count >= size.bits() - 1 => {
                let sign = self.temporary(Size::Byte);
                self.emit(Op::Compare, size, 0, target);
                self.emit(Op::Set(Condition::Less), Size::Byte, Operand::None, sign);
                self.extend(Extension::Sign, Size::Byte, sign.into(), size, target);
            }
            _ if shift == Shift::Left && count <= self.most_doublings(size) => {
                (0..count).for_each(|_| self.emit(Op::Add(Overflow::Wraps), size, target, target));
            }
            1..=8 => self.emit(Op::Shift(shift), size, count, target),
            9..16 => {
                self.emit(Op::Shift(shift), size, 8, target);
                self.shift_by(shift, size, count - 8, target);
            }
            _ => {
                let swap = (Op::Swap, Operand::None);
                let clear_low_word = (Op::And, HIGH_WORD.into());
                let steps = match shift {
                    Shift::Left => [swap, clear_low_word],
                    _ if signed => [swap, (Op::Extend(Extension::Sign, Size::Word), target.into())],
                    _ => [clear_low_word, swap],
                };
                steps.into_iter().for_each(|(op, source)| self.emit(op, size, source, target));
                self.shift_by(shift, size, count - 16, target);
            }
        }
    }
}
