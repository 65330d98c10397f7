//! All that the front end and the optimiser know about a CPU.

use crate::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub pointer_bytes: u32,
    pub big_endian: bool,
    /// What the address of anything wider than a byte must be a multiple of.
    pub alignment: u32,
    /// The widest integer that costs no more to add than a byte does.
    pub word_bytes: u32,
    /// The narrowest integer that it pays to compute in.
    pub narrowest_bytes: u32,
    /// How many pointers a loop can keep in registers and step cheaply.
    pub pointer_registers: u32,
    /// Whether a fixed address plus a byte index is cheaper than going through a pointer.
    pub prefers_byte_index: bool,
    /// Whether an access can add an index or a constant to a pointer at little cost.
    pub indexed_addressing: bool,
    /// Whether a separate count down to zero ends a loop faster than comparing a pointer does.
    pub prefers_count_down: bool,
    /// Whether the back end finds its own ways to multiply and divide by constants.
    pub expands_constants: bool,
    /// Whether a routine that cannot be re-entered keeps its variables at fixed addresses.
    pub static_frames: bool,
    /// Whether routines from other compilers take their parameters on the stack.
    pub stack_conventions: bool,
    /// The words that inline assembly does not take for the names of variables.
    pub registers: &'static [&'static str],
    /// What a 16-bit multiplication costs, counted in 16-bit additions.
    pub multiply_cost: u32,
    /// The same for the product of two bytes.
    pub byte_multiply_cost: u32,
    /// What a 16-bit division costs, counted in 16-bit additions.
    pub divide_cost: u32,
}

impl Target {
    /// The integer type that is as wide as an address.
    pub fn address_type(&self) -> Type {
        if self.pointer_bytes == 2 { Type::I16 } else { Type::I32 }
    }

    /// How many bytes a value of this type takes in memory.
    pub fn size_of(&self, ty: Type) -> u32 {
        match ty {
            Type::Void => 0,
            Type::I8 => 1,
            Type::I16 => 2,
            Type::I32 | Type::F32 => 4,
            Type::F64 => 8,
            Type::Address => self.pointer_bytes,
        }
    }

    pub fn bits_of(&self, ty: Type) -> u32 {
        8 * self.size_of(ty)
    }

    /// Ones in all the bits that a value of this type has.
    pub fn mask_of(&self, ty: Type) -> u64 {
        u64::MAX.unbounded_shr(64 - self.bits_of(ty))
    }

    /// Records for tests and for the back ends to return; the compiler reads only their fields.
    pub const MOS6502: Target = Target {
        pointer_bytes: 2,
        big_endian: false,
        alignment: 1,
        word_bytes: 1,
        narrowest_bytes: 1,
        pointer_registers: 0,
        prefers_byte_index: true,
        indexed_addressing: false,
        prefers_count_down: true,
        expands_constants: false,
        static_frames: true,
        stack_conventions: false,
        registers: &["a", "x", "y"],
        multiply_cost: 14,
        byte_multiply_cost: 10,
        divide_cost: 30,
    };
    pub const M6800: Target = Target {
        big_endian: true,
        pointer_registers: 1,
        prefers_byte_index: false,
        prefers_count_down: false,
        registers: &["a", "b", "x"],
        multiply_cost: 20,
        divide_cost: 40,
        ..Target::MOS6502
    };
    pub const M6809: Target = Target {
        word_bytes: 2,
        pointer_registers: 3,
        indexed_addressing: true,
        registers: &["a", "b", "d", "x", "y", "u", "s", "cc", "dp", "pc", "pcr"],
        multiply_cost: 10,
        byte_multiply_cost: 3,
        ..Target::M6800
    };
    pub const M68000: Target = Target {
        pointer_bytes: 4,
        alignment: 2,
        narrowest_bytes: 2,
        pointer_registers: 6,
        prefers_count_down: true,
        expands_constants: true,
        static_frames: false,
        stack_conventions: true,
        registers: &[
            "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "a0", "a1", "a2", "a3", "a4", "a5",
            "a6", "a7", "sp", "pc", "sr", "ccr", "usp",
        ],
        multiply_cost: 12,
        byte_multiply_cost: 12,
        divide_cost: 35,
        ..Target::M6809
    };
}
