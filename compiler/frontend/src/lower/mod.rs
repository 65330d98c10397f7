//! Lowering: from the checked tree to IR.
//!
//! [`boundary`] says what other code can reach, [`survey`] reads every routine once, and [`plan`]
//! draws the conclusions that need the whole call graph. Then an [`emitter::Emitter`] writes each
//! function in one pass.

mod aliasing;
mod arithmetic;
mod assembly;
mod boundary;
mod call;
mod condition;
mod constructor;
mod control;
mod debugging;
mod definedness;
mod emitter;
mod exact;
mod expression;
mod foreign;
mod frame;
mod heap;
mod interruption;
mod jump;
mod library;
mod lifetime;
mod makeup;
mod membership;
mod number;
mod origins;
mod overlap;
mod packed;
mod place;
mod plan;
mod probe;
mod reach;
mod real;
mod routine;
mod set;
mod standard;
mod statement;
mod subranges;
mod survey;
mod symbols;
mod text;
mod variant;
mod volatile;

use crate::Frontend;
use crate::tree::ModuleId;
pub use probe::Probe;

/// How much of the program is being lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent<'a> {
    /// All its Pascal. The machine code that it is linked with, if any, refers only to the symbols
    /// that are `wanted`.
    Program { wanted: &'a [String] },
    /// Modules that others, compiled separately, may use or be used by.
    Part,
}

impl Frontend {
    /// Lowers modules that were checked without errors. What they use of other modules, and of
    /// the run-time library, is imported by its symbol.
    pub fn lower(&self, modules: &[ModuleId], extent: Extent) -> crosspas_ir::Module {
        let plan = plan::Plan::new(&self.tree, modules, extent);
        let mut symbols = symbols::Symbols::new(self, &plan, modules);
        for &module in modules {
            routine::lower_module(&mut symbols, module);
        }
        symbols.module
    }
}
