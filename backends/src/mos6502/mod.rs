//! The 6502.

pub(crate) mod disassemble;
pub(crate) mod generate;
pub mod opcodes;
pub(crate) mod syntax;
