//! Finds every access to the globals that have not escaped.

use crosspas_ir::{Flow, FunctionId, GlobalId, Module, Type};

use crate::analysis::{Effects, Root, Touch, operations, touches, touches_volatile};
use crate::pass::Settings;

/// The loads, stores, copies and fills of one global.
#[derive(Clone, Default)]
pub struct Accesses {
    /// In the order of the functions, and in reverse postorder within each.
    pub sites: Vec<(FunctionId, Touch)>,
}

impl Accesses {
    /// Leaves out the globals that code which is not optimised touches, and those that are
    /// copied to or from a fixed address.
    pub fn of_globals(module: &Module, settings: &Settings) -> Vec<(GlobalId, Accesses)> {
        let mut excluded = Effects::escaped_globals(module);
        let mut all = module.globals.table(Accesses::default());
        for (id, body) in module.bodies() {
            let order = Flow::order_of(body);
            for touch in
                operations(body, &order).flat_map(|value| touches(body, &module.target, value))
            {
                if let Root::Global(global) = touch.location.root {
                    excluded[global] |= !settings.optimises(&module.functions[id])
                        || touches_volatile(body, &module.target, touch.operation);
                    all[global].sites.push((id, touch));
                }
            }
        }
        let all = all.ids().zip(all.into_items());
        all.filter(|(global, accesses)| !excluded[*global] && !accesses.sites.is_empty()).collect()
    }

    pub fn touches(&self) -> impl Iterator<Item = &Touch> {
        self.sites.iter().map(|(_, touch)| touch)
    }

    /// The type of a global that is only loaded and stored, from its start, as that type.
    pub fn scalar_type(&self) -> Option<Type> {
        let ty = self.sites.first()?.1.scalar?;
        let is_whole = |touch: &Touch| {
            touch.scalar == Some(ty)
                && touch.location.anchor.is_none()
                && touch.location.offset == 0
        };
        self.touches().all(is_whole).then_some(ty)
    }
}
