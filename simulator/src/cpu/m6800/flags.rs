//! The 6800's condition codes, and the arithmetic that sets them.

use crate::cpu::{pack_flags, unpack_flags};

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub half_carry: bool,
    pub interrupt_mask: bool,
    pub negative: bool,
    pub zero: bool,
    pub overflow: bool,
    pub carry: bool,
}

impl Flags {
    pub fn from_byte(byte: u8) -> Self {
        let [_, _, half_carry, interrupt_mask, negative, zero, overflow, carry] =
            unpack_flags(byte);
        Self { half_carry, interrupt_mask, negative, zero, overflow, carry }
    }

    pub fn to_byte(self) -> u8 {
        let Self { half_carry, interrupt_mask, negative, zero, overflow, carry } = self;
        pack_flags([true, true, half_carry, interrupt_mask, negative, zero, overflow, carry])
    }

    /// Whether the branch with this opcode is taken. Each odd opcode is the opposite of the even.
    pub fn satisfy(self, opcode: u8) -> bool {
        let less = self.negative != self.overflow;
        let odd_condition = match opcode >> 1 & 7 {
            0 => false,
            1 => self.carry || self.zero,
            2 => self.carry,
            3 => self.zero,
            4 => self.overflow,
            5 => self.negative,
            6 => less,
            _ => less || self.zero,
        };
        odd_condition == (opcode & 1 != 0)
    }

    /// Sets the flags as a load or store does, and passes the value on.
    pub fn test(&mut self, value: u8) -> u8 {
        self.negative = value >= 0x80;
        self.zero = value == 0;
        self.overflow = false;
        value
    }

    pub fn test_word(&mut self, value: u16) -> u16 {
        self.test((value >> 8) as u8);
        self.zero = value == 0;
        value
    }

    pub fn add(&mut self, left: u8, right: u8, carry: bool) -> u8 {
        let wide = u16::from(left) + u16::from(right) + u16::from(carry);
        let sum = self.test(wide as u8);
        self.half_carry = (left ^ right ^ sum) & 0x10 != 0;
        self.overflow = (left ^ sum) & (right ^ sum) >= 0x80;
        self.carry = wide > 0xFF;
        sum
    }

    pub fn subtract(&mut self, left: u8, right: u8, borrow: bool) -> u8 {
        let wide = i16::from(left) - i16::from(right) - i16::from(borrow);
        let difference = self.test(wide as u8);
        self.overflow = (left ^ right) & (left ^ difference) >= 0x80;
        self.carry = wide < 0;
        difference
    }

    /// `CPX`: only Z is that of the words. N and V come from the high bytes alone, and C stays.
    pub fn compare_word(&mut self, left: u16, right: u16) {
        let carry = self.carry;
        self.subtract((left >> 8) as u8, (right >> 8) as u8, false);
        self.zero = left == right;
        self.carry = carry;
    }

    pub fn adjust_decimal(&mut self, value: u8) -> u8 {
        let low = if self.half_carry || value & 0x0F > 9 { 0x06 } else { 0 };
        self.carry |= value > 0x99;
        self.test(value.wrapping_add(low + if self.carry { 0x60 } else { 0 }))
    }

    /// The one-operand instruction that an opcode's low four bits choose, if it is documented.
    #[inline(always)]
    pub fn modify(&mut self, opcode: u8, value: u8) -> Option<u8> {
        let carry = u8::from(self.carry);
        Some(match opcode & 0x0F {
            0x0 => self.subtract(0, value, false),
            0x3 => self.test_with_carry(!value, true),
            0x4 => self.shift(value >> 1, value & 1 != 0),
            0x6 => self.shift(value >> 1 | carry << 7, value & 1 != 0),
            0x7 => self.shift(value >> 1 | value & 0x80, value & 1 != 0),
            0x8 => self.shift(value << 1, value >= 0x80),
            0x9 => self.shift(value << 1 | carry, value >= 0x80),
            0xA => self.count(value.wrapping_sub(1), 0x7F),
            0xC => self.count(value.wrapping_add(1), 0x80),
            0xD => self.test_with_carry(value, false),
            0xF => self.test_with_carry(0, false),
            _ => return None,
        })
    }

    fn test_with_carry(&mut self, value: u8, carry: bool) -> u8 {
        self.carry = carry;
        self.test(value)
    }

    fn shift(&mut self, result: u8, shifted_out: bool) -> u8 {
        self.test_with_carry(result, shifted_out);
        self.overflow = self.negative != shifted_out;
        result
    }

    fn count(&mut self, result: u8, overflowed: u8) -> u8 {
        self.test(result);
        self.overflow = result == overflowed;
        result
    }
}
