//! The 6809.

pub(crate) mod generate;
pub mod opcodes;
pub(crate) mod syntax;
