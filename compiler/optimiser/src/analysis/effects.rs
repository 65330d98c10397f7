//! Which globals have escaped, and which memory each function may read and write.

use crosspas_ir::{
    CallGraph, Callee, Flow, FunctionId, GlobalId, Id, Linkage, Module, Op, Pointee, Table, Type,
};
use fixedbitset::FixedBitSet;

use super::{Loans, Root, for_each_escape, operations, touches};

/// What a function and its callees may read, or may write.
#[derive(Clone)]
pub struct Footprint {
    /// The globals that are accessed by name.
    pub globals: FixedBitSet,
    /// Whether any of those has escaped.
    pub exposed: bool,
    /// Whether anything is accessed through a pointer or at a fixed address.
    pub indirect: bool,
}

impl Footprint {
    fn absorb(&mut self, other: &Footprint) {
        self.globals.union_with(&other.globals);
        self.exposed |= other.exposed;
        self.indirect |= other.indirect;
    }
}

/// Passes that work on one function leave this true, so it is found once for many of them.
pub struct Effects {
    escaped: Table<GlobalId, bool>,
    pub reads: Table<FunctionId, Footprint>,
    pub writes: Table<FunctionId, Footprint>,
    pub loans: Loans,
}

impl Effects {
    pub fn new(module: &Module, calls: &CallGraph) -> Effects {
        let globals = FixedBitSet::with_capacity(module.globals.len());
        let nothing =
            module.functions.table(Footprint { globals, exposed: false, indirect: false });
        let (escaped, loans) = (Effects::escaped_globals(module), Loans::new(module, calls));
        let mut effects = Effects { escaped, reads: nothing.clone(), writes: nothing, loans };
        for id in module.functions.ids() {
            effects.add_own(module, id);
        }
        for footprints in [&mut effects.reads, &mut effects.writes] {
            for members in &calls.components {
                let mut all = footprints[members[0]].clone();
                for &member in members {
                    all.absorb(&footprints[member]);
                    calls.callees[member].iter().for_each(|&id| all.absorb(&footprints[id]));
                }
                members.iter().for_each(|&member| footprints[member] = all.clone());
            }
        }
        effects
    }

    /// The globals that other objects can name, or that an initialiser or assembly names.
    pub fn published_globals(module: &Module) -> Table<GlobalId, bool> {
        let globals = module.globals.items();
        let mut escaped: Table<GlobalId, bool> =
            globals.iter().map(|global| global.linkage != Linkage::Private).collect();
        for pointee in module.named_outside_bodies() {
            if let Pointee::Global(global, _) = pointee {
                escaped[global] = true;
            }
        }
        escaped
    }

    /// The globals that may be reached other than by name from this module.
    pub fn escaped_globals(module: &Module) -> Table<GlobalId, bool> {
        let mut escaped = Effects::published_globals(module);
        for (_, body) in module.bodies() {
            for_each_escape(body, &Flow::order_of(body), |root| {
                if let Root::Global(global) = root {
                    escaped[global] = true;
                }
            });
        }
        escaped
    }

    pub fn has_escaped(&self, global: GlobalId) -> bool {
        self.escaped[global]
    }

    fn add_own(&mut self, module: &Module, id: FunctionId) {
        let (reads, writes) = (&mut self.reads[id], &mut self.writes[id]);
        let function = &module.functions[id];
        let Some(body) = &function.body else {
            let indirect =
                !function.primitive || function.signature.parameters.contains(&Type::Address);
            (reads.indirect, writes.indirect) = (indirect, indirect);
            return;
        };
        for value in operations(body, &Flow::order_of(body)) {
            if let Op::Call { callee: Callee::Indirect(_), .. } = body[value].op {
                (reads.indirect, writes.indirect) = (true, true);
            }
            for touch in touches(body, &module.target, value) {
                let footprint = if touch.writes { &mut *writes } else { &mut *reads };
                match touch.location.root {
                    Root::Global(global) => {
                        footprint.globals.insert(global.index());
                        footprint.exposed |= self.escaped[global];
                    }
                    Root::Slot(_) => {}
                    Root::Fixed | Root::Unknown => footprint.indirect = true,
                }
            }
        }
    }
}
