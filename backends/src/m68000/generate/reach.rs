//! Which symbols are sure to lie below $8000, where a 16-bit address reaches them.
//!
//! The linker puts `direct` sections first, then code, constants and initialised variables.

use crosspas_ir::{Global, GlobalId, Linkage, Module, Table};
use crosspas_linker::{Cpu, Section, SectionKind};

use super::code::{Constant, Symbol};
use crate::generator::Options;

/// How far outside a variable an address may be, as that of element 0 of an array often is.
const MARGIN: i32 = 1024;
/// More than the start-up code and all the run-time assembly take.
const RUNTIME_BYTES: u32 = 1024;

pub struct Reach<'m> {
    module: &'m Module,
    direct: Table<GlobalId, bool>,
    direct_bytes: u32,
    /// How much code there is room for, if everything that is loaded is taken to be in reach.
    code_room: Option<u32>,
}

impl<'m> Reach<'m> {
    /// Gives short addresses to the smallest uninitialised variables, and to all else that is
    /// loaded if there is hope that it fits.
    pub fn new(module: &'m Module, options: &Options) -> Reach<'m> {
        let mut room = options.direct_bytes.saturating_sub(MARGIN as u32);
        let mut direct = module.globals.table(false);
        let mut variables: Vec<_> = module.globals.iter().collect();
        variables.retain(|(_, it)| it.linkage != Linkage::Imported && it.initialiser.is_none());
        variables.sort_by_key(|(_, global)| global.size);
        for (id, global) in variables {
            let Some(rest) = room.checked_sub(padded_size(global)) else { break };
            (room, direct[id]) = (rest, true);
        }

        let mut loaded = module.globals.items().iter().filter(|it| it.initialiser.is_some());
        let code_room = loaded
            .try_fold(room, |room, global| room.checked_sub(padded_size(global)))
            .and_then(|room| room.checked_sub(RUNTIME_BYTES))
            .filter(|_| module.functions.items().iter().all(|it| it.section.is_none()))
            .filter(|&room| options.whole_program && operation_count(module) <= room as usize / 2);
        Reach { module, direct, direct_bytes: options.direct_bytes, code_room }
    }

    /// Whether a module's text was right to take its code to be in reach. `code_bytes` cannot be
    /// trusted for inline assembly, where a line may make any number of bytes, so that is assembled.
    pub fn has_room_for(&self, text: &str, code_bytes: u32) -> bool {
        let Some(room) = self.code_room else { return true };
        if self.module.functions.items().iter().all(|function| function.assembly.is_none()) {
            return code_bytes <= room;
        }
        // Errors are reported when the text is assembled in earnest.
        let Ok(object) = crate::assemble("", text, Cpu::M68000) else { return true };
        let low = object.sections.iter().filter(|section| section.kind != SectionKind::Bss);
        let padded = |section: &Section| u64::from(section.size) + u64::from(section.alignment);
        let others = u64::from(RUNTIME_BYTES + MARGIN as u32);
        low.map(padded).sum::<u64>() + others <= self.direct_bytes.into()
    }

    /// The same, for a program whose code has turned out too large.
    pub fn without_code(self) -> Reach<'m> {
        Reach { code_room: None, ..self }
    }

    pub fn is_direct(&self, global: GlobalId) -> bool {
        self.direct[global]
    }

    pub fn code_is_near(&self) -> bool {
        self.code_room.is_some()
    }

    /// Whether a signed word can stand for a constant.
    pub fn is_near(&self, constant: Constant) -> bool {
        match constant.symbol {
            None => i16::try_from(constant.offset).is_ok(),
            Some(Symbol::Global(id)) => {
                let global = &self.module.globals[id];
                (self.direct[id] || global.initialiser.is_some() && self.code_is_near())
                    && (-MARGIN..=global.size as i32 + MARGIN).contains(&constant.offset)
            }
            Some(Symbol::Function(id)) if self.module.functions[id].body.is_none() => false,
            Some(Symbol::Function(_) | Symbol::Helper(_)) => {
                self.code_is_near() && constant.offset == 0
            }
            Some(Symbol::StackLimit) => false,
        }
    }
}

/// Few operations take less than two bytes, so this tells early of a program that will not fit.
fn operation_count(module: &Module) -> usize {
    let bodies = module.functions.items().iter().filter_map(|function| function.body.as_ref());
    bodies.flat_map(|body| body.blocks.items()).map(|block| block.operations.len()).sum()
}

/// The size of a global, with the most padding that it may need.
fn padded_size(global: &Global) -> u32 {
    global.size.saturating_add(global.alignment.max(2))
}
