//! The Motorola 68000.

pub(crate) mod generate;
