//! Lowering: from the checked tree to IR.
//!
//! [`survey`] reads every routine once and [`plan`] draws the conclusions that need the whole
//! call graph. Then an [`emitter::Emitter`] writes each function in one pass.

mod aliasing;
mod allocator;
mod arithmetic;
mod assembly;
mod call;
mod condition;
mod control;
mod debugging;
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

pub use allocator::choose_allocator;

use crate::Frontend;
use crate::tree::{ModuleId, ModuleKind, Tree};

/// How much of the program is being lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// A program with all its units. Only the program's body is exported.
    WholeProgram,
    /// Modules that others, compiled separately, may use or be used by.
    Part,
    /// The same, for a program whose every module can be lowered in this way: see
    /// [`Frontend::lower_trusting`].
    TrustingPart,
}

impl Frontend {
    /// Lowers modules that were checked without errors. What they use of other modules, and of
    /// the run-time library, is imported by its symbol.
    pub fn lower(&self, modules: &[ModuleId], extent: Extent) -> crosspas_ir::Module {
        let extent = extent_of(&self.tree, modules, extent);
        let survey = survey::Survey::new(&self.tree, modules);
        self.follow(&plan::Plan::new(&self.tree, &survey, extent), modules)
    }

    /// Lowers a part as well as a whole program would be, by trusting that no other part overlays
    /// types, leaves a routine parameter by `goto`, or calls what it was not given. There is no
    /// result unless these modules deserve that trust too. The parts must be merged and then given
    /// to [`choose_allocator`].
    pub fn lower_trusting(&self, modules: &[ModuleId]) -> Option<crosspas_ir::Module> {
        let is_plain = |module: &crate::tree::Module| {
            !matches!(module.kind, ModuleKind::Subprogram)
                && !module.options.full_checks
                && module.routines.iter().all(|&routine| self.tree[routine].body.is_some())
        };
        if !modules.iter().all(|&module| is_plain(&self.tree[module])) {
            return None;
        }
        let survey = survey::Survey::new(&self.tree, modules);
        let plan = plan::Plan::new(&self.tree, &survey, Extent::TrustingPart);
        plan.deserves_trust().then(|| self.follow(&plan, modules))
    }

    fn follow(&self, plan: &plan::Plan, modules: &[ModuleId]) -> crosspas_ir::Module {
        let mut symbols = symbols::Symbols::new(self, plan, modules);
        for &module in modules {
            routine::lower_module(&mut symbols, module);
        }
        symbols.module
    }
}

/// A call between a program and a subprogram is known only by its symbol.
fn extent_of(tree: &Tree, modules: &[ModuleId], asked: Extent) -> Extent {
    let is_subprogram = |&id: &ModuleId| matches!(tree[id].kind, ModuleKind::Subprogram);
    if modules.iter().any(is_subprogram) { Extent::Part } else { asked }
}
