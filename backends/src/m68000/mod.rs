//! The Motorola 68000.

pub(crate) mod disassemble;
pub(crate) mod generate;
mod opcodes;
mod operand;
pub(crate) mod syntax;
mod timing;
