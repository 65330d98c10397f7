//! The 6800.

pub(crate) mod disassemble;
pub(crate) mod generate;
pub mod opcodes;
pub(crate) mod syntax;
