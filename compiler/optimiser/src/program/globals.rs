//! Globals that are never stored to, never read or always the same, and globals that come apart.

use crosspas_ir::{Flow, FunctionId, Global, GlobalId, Initialiser, Module, Op, Value};
use rustc_hash::FxHashMap;

use super::{Accesses, Namer, bodies_mut, rewrite_program};
use crate::edit::Verdict;
use crate::memory::{Piece, partition, retarget};
use crate::pass::Settings;
use crate::scalar::read_initialiser;

pub fn simplify_globals(module: &mut Module, settings: &Settings) {
    // None for a write that goes, or the constant that a load gives.
    let mut changes: FxHashMap<(FunctionId, Value), Option<Op>> = FxHashMap::default();
    for (global, accesses) in Accesses::of_globals(module, settings) {
        let constant = only_value(module, global, &accesses);
        if constant.is_some() || accesses.touches().all(|touch| touch.writes) {
            for (function, touch) in &accesses.sites {
                changes.insert(
                    (*function, touch.operation),
                    constant.clone().filter(|_| !touch.writes),
                );
            }
        } else if !accesses.touches().any(|touch| touch.writes) {
            let global = &mut module.globals[global];
            global.constant |= global.initialiser.is_some();
        }
    }
    rewrite_program(module, |function, builder, value| match changes.remove(&(function, value)) {
        None => Verdict::Keep,
        Some(None) => Verdict::Remove,
        Some(Some(constant)) => {
            Verdict::Replace(builder.body.constant(constant, builder.body[value].ty))
        }
    });
}

/// The one constant that a scalar is ever set to.
fn only_value(module: &Module, global: GlobalId, accesses: &Accesses) -> Option<Op> {
    let ty = accesses.scalar_type()?;
    let mut only = match &module.globals[global].initialiser {
        Some(initialiser) => Some(read_initialiser(&module.target, initialiser, 0, ty)?),
        None => None,
    };
    for (function, touch) in &accesses.sites {
        let body = module.functions[*function].body.as_ref()?;
        let Op::Store { value, .. } = body[touch.operation].op else { continue };
        match &body[value].op {
            Op::Undefined => {}
            Op::Slot(..) => return None,
            op if op.is_constant() && only.get_or_insert_with(|| op.clone()) == op => {}
            _ => return None,
        }
    }
    only
}

pub fn split_globals(module: &mut Module, settings: &Settings) {
    let mut namer = Namer::new(module);
    let mut moves = module.functions.table(FxHashMap::default());
    for (global, accesses) in Accesses::of_globals(module, settings) {
        let whole = &module.globals[global];
        let has_addresses =
            whole.initialiser.as_ref().is_some_and(|data| !data.addresses.is_empty());
        if whole.constant || has_addresses {
            continue;
        }
        let sites = accesses.sites.iter().map(|(function, touch)| {
            (module.functions[*function].body.as_ref().expect("it has accesses"), touch)
        });
        for piece in partition(whole.size, whole.alignment, sites) {
            let part = part_of(&module.globals[global], &piece, &mut namer);
            let base = Op::Global(module.globals.push(part), -(piece.start as i32));
            for (function, touch) in piece.members.iter().map(|&member| &accesses.sites[member]) {
                moves[*function].insert((touch.operation, touch.writes), base.clone());
            }
        }
    }
    let target = module.target;
    for (id, body) in bodies_mut(module).filter(|&(id, _)| !moves[id].is_empty()) {
        let order = Flow::order_of(body);
        retarget(body, &target, &order, &moves[id]);
    }
}

fn part_of(whole: &Global, piece: &Piece, namer: &mut Namer) -> Global {
    let bytes = piece.start as usize..(piece.start + piece.size) as usize;
    let cut = |data: &Initialiser| Initialiser {
        bytes: data.bytes[bytes].to_vec(),
        addresses: Vec::new(),
    };
    Global {
        name: namer.fresh(format!("{}.{}", whole.name, piece.start)),
        size: piece.size,
        alignment: piece.alignment,
        initialiser: whole.initialiser.as_ref().map(cut),
        ..*whole
    }
}
