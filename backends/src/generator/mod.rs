//! What the code generators of all CPUs share.

mod assembly;
mod calls;
mod data;
mod liveness;
pub mod notes;
mod set;
mod shape;
mod symbols;
mod writer;

use crosspas_ir::Target;
use crosspas_linker::Cpu;

pub use assembly::inline_origin;
pub(crate) use calls::{compile_callees_first, has_unseen_callers, locals_of_callees};
pub(crate) use data::global_section_kind;
pub(crate) use liveness::{Mentions, live_out};
pub(crate) use set::Set;
pub(crate) use shape::Shape;
pub(crate) use symbols::{FAULT, STACK_LIMIT, fault_symbol, sum};
pub(crate) use writer::Writer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub goal: Goal,
    /// Whether recursive routines test for stack overflow. Tail calls, which would hide a caller
    /// from an error report, are made only without checks.
    pub checks: bool,
    /// Whether the module is all the Pascal that the image will hold.
    pub whole_program: bool,
    /// How many bytes of page zero the platform leaves to the program.
    pub direct_bytes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Spend little time compiling.
    Quick,
    Speed,
    Size,
}

/// What the front end and the optimiser need to know about a CPU.
pub fn target(cpu: Cpu) -> Target {
    match cpu {
        Cpu::Mos6502 => Target::MOS6502,
        Cpu::M6800 => Target::M6800,
        Cpu::M6809 => Target::M6809,
        Cpu::M68000 => Target::M68000,
    }
}
