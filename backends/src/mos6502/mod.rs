//! The 6502.

pub(crate) mod generate;
pub mod opcodes;
pub(crate) mod syntax;
