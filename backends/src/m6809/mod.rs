//! The 6809.

pub mod opcodes;
