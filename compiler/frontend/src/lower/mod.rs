//! Lowering: from the checked tree to IR.
//!
//! [`survey`] reads every routine once and [`plan`] draws the conclusions that need the whole
//! call graph. Then an [`emitter::Emitter`] writes each function in one pass.

mod aliasing;
mod arithmetic;
mod assembly;
mod call;
mod condition;
mod control;
mod definedness;
mod emitter;
mod expression;
mod foreign;
mod frame;
mod heap;
mod jump;
mod library;
mod lifetime;
mod membership;
mod number;
mod packed;
mod place;
mod plan;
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

use crate::Frontend;
use crate::tree::{ModuleId, ModuleKind};

/// How much of the program is being lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// A program with all its units. Only the program's body is exported.
    WholeProgram,
    /// Modules that others, compiled separately, may use or be used by.
    Part,
}

impl Frontend {
    /// Lowers modules that were checked without errors. What they use of other modules, and of
    /// the run-time library, is imported by its symbol.
    pub fn lower(&self, modules: &[ModuleId], extent: Extent) -> crosspas_ir::Module {
        // A call between a program and a subprogram is known only by its symbol.
        let is_subprogram = |&id: &ModuleId| matches!(self.tree[id].kind, ModuleKind::Subprogram);
        let extent = if modules.iter().any(is_subprogram) { Extent::Part } else { extent };
        let survey = survey::Survey::new(&self.tree, modules);
        let plan = plan::Plan::new(&self.tree, &survey, extent);
        let mut symbols = symbols::Symbols::new(self, &plan, modules);
        for &module in modules {
            routine::lower_module(&mut symbols, module);
        }
        symbols.module
    }
}
