//! The 6502.

pub mod opcodes;
