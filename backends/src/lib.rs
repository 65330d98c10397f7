//! The code generators and assemblers of crosspas.

pub mod generator;
pub mod m6800;
pub mod m6809;
pub mod mos6502;
mod opcode_table;
