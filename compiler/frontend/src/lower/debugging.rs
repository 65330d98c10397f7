//! What lowering does for a debugger's sake, and where it has put the variables.

use crosspas_ir::{self as ir, Access, Linkage, PlaceId, Type};
use rustc_hash::FxHashMap;

use super::Extent;
use super::emitter::Emitter;
use super::frame::{Home, Resident};
use super::plan::Plan;
use super::symbols::Symbols;
use crate::inspect::Whereabouts;
use crate::tree::{ModuleId, RoutineId, Storage, VariableId};
use crate::{Debugging, Frontend, Span};

impl Frontend {
    /// Where [`Self::lower`] puts the variables that have no slot of their own.
    pub(crate) fn whereabouts(
        &self,
        modules: &[ModuleId],
        extent: Extent,
    ) -> FxHashMap<VariableId, Whereabouts> {
        let plan = Plan::new(&self.tree, modules, extent);
        let symbols = Symbols::new(self, &plan, modules);
        let find = |id: VariableId| {
            let variable = &self.tree[id];
            Some(match (&variable.storage, plan.frames.home(Resident::Variable(id))) {
                (Storage::Static { .. }, _) => Whereabouts::Symbol(symbols.static_symbol(id)?),
                (_, Home::Slot) => return None,
                (_, Home::Record { offset }) => Whereabouts::Record(offset),
                (_, Home::Global) => Whereabouts::Symbol(
                    symbols.local_symbol(variable.owner?, Resident::Variable(id)),
                ),
            })
        };
        self.tree.variables().filter_map(|id| Some((id, find(id)?))).collect()
    }
}

impl Symbols<'_> {
    /// The place of a routine's prologue, in which a debugger would find its parameters missing.
    pub fn heading(&mut self, routine: RoutineId) -> PlaceId {
        let place = self.place(routine, self.tree[routine].span);
        if self.debugging == Debugging::Off {
            return place;
        }
        self.hidden(place)
    }

    /// The same place, which traces and the debugger pass over as they do the library's.
    pub fn hidden(&mut self, place: PlaceId) -> PlaceId {
        self.module.places.push(ir::Place { library: true, ..self.module.places[place].clone() })
    }
}

impl Emitter<'_, '_> {
    pub fn keeps_variables(&self) -> bool {
        self.symbols.debugging == Debugging::Variables
    }

    /// A store that nothing can remove, at a place that the debugger knows.
    pub fn breakpoint(&mut self, span: Span) {
        if self.symbols.debugging == Debugging::Off {
            return;
        }
        let line = self.symbols.place(self.routine, span);
        let places = &mut self.symbols.module.places;
        let routine = Debugging::BREAK.into();
        let place =
            places.push(ir::Place { routine, library: true, caller: Some(line), ..places[line] });
        let flag = self.symbols.global("__break", Linkage::Private, (1, 1));
        let (address, value) = (self.global_address(flag), self.integer(Type::I8, 1));
        let store =
            self.emit(ir::Op::Store { address, value, access: Access::Volatile }, Type::Void);
        self.body[store].place = Some(place);
    }
}
