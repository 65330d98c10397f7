//! The 6809.

pub(crate) mod disassemble;
pub(crate) mod generate;
pub mod opcodes;
pub(crate) mod syntax;
