//! The 6800.

pub mod opcodes;
