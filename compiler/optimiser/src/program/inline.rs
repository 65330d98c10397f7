//! Replaces calls by copies of their callees, where that makes the code smaller or a loop faster.

use std::mem::replace;

use crosspas_ir::{
    Arena, Block, Body, CallGraph, Callee, Edge, Flow, Function, FunctionId, Linkage, Module, Op,
    Place, PlaceId, Pointee, Table, Terminator, Type, Value,
};
use rustc_hash::FxHashMap;

use crate::Level;
use crate::analysis::{Shape, callees, has_cycle, heats, size, slot_bytes};
use crate::edit::{Copier, Substitution};
use crate::pass::Settings;

/// A function of this size takes in only what is no larger than the call.
const LARGE_FUNCTION: usize = 1500;
/// How much the program may grow for speed in one stage, beyond a sixteenth of its size.
const GROWTH: usize = 300;
/// Each level of a chain of calls is copied and optimised again for each level above it.
const MOST_LEVELS: u32 = 12;
/// The frames of routines that are not active together share memory; inlined, they would not.
const MOST_SLOT_BYTES: u32 = 128;

#[derive(Clone, Copy, Default)]
struct Profile {
    call_sites: usize,
    heat: u32,
    /// How many levels of calls have been inlined into it.
    levels: u32,
    /// Whether its direct calls are all that keeps it in the program.
    disposable: bool,
    recursive: bool,
    calls_itself: bool,
}

pub struct Inliner {
    profiles: Table<FunctionId, Profile>,
    allowance: usize,
}

impl Inliner {
    pub fn new(module: &Module, calls: &CallGraph) -> Inliner {
        let heats = heats(module, calls);
        let profile = |(id, function): (FunctionId, &Function)| Profile {
            call_sites: 0,
            heat: heats[id],
            levels: 0,
            disposable: function.linkage == Linkage::Private && !calls.address_taken[id],
            recursive: calls.is_recursive(id),
            calls_itself: calls.callees[id].iter().any(|&callee| {
                let mut named = module.functions[callee].named_by_assembly();
                callee == id || named.any(|it| it == Pointee::Function(id))
            }),
        };
        let mut profiles: Table<FunctionId, Profile> =
            module.functions.iter().map(profile).collect();
        let mut total = 0;
        for (_, body) in module.bodies() {
            let order = Flow::order_of(body);
            callees(body, &order).for_each(|id| profiles[id].call_sites += 1);
            total += size(body, &order);
        }
        Inliner { profiles, allowance: GROWTH + total / 16 }
    }

    pub fn inline_calls(
        &mut self,
        module: &mut Module,
        settings: &Settings,
        id: FunctionId,
    ) -> bool {
        if self.profiles[id].disposable && self.profiles[id].call_sites == 0 {
            return false;
        }
        let mut body = module.functions[id].body.take().expect("it has a body");
        let shape = Shape::new(&body);
        let size = size(&body, &shape.flow.order);
        let mut caller = Caller { id, size };
        let mut results = Substitution::default();
        let mut changed = false;
        let mut blocks = shape.flow.order.clone();
        blocks.sort_by_key(|&block| std::cmp::Reverse(shape.loops.depth(block)));
        for block in blocks {
            // From the end, so that splitting the block does not move the calls still to come.
            for position in (0..body[block].operations.len()).rev() {
                let call = body[block].operations[position];
                let heat = self.profiles[id].heat + shape.loops.depth(block);
                let Some(callee) = self.choose(module, settings, &mut caller, &body, call, heat)
                else {
                    continue;
                };
                let source = module.functions[callee].body.as_ref().expect("it was chosen");
                splice(&mut body, block, position, source, &mut module.places, &mut results);
                changed = true;
            }
        }
        results.apply(&mut body);
        module.functions[id].body = Some(body);
        changed
    }

    /// The callee, if this is a call to inline. The counts are then brought up to date.
    fn choose(
        &mut self,
        module: &Module,
        settings: &Settings,
        caller: &mut Caller,
        body: &Body,
        call: Value,
        heat: u32,
    ) -> Option<FunctionId> {
        let Op::Call { callee: Callee::Direct(id), arguments } = &body[call].op else {
            return None;
        };
        let (callee, profile) = (&module.functions[*id], self.profiles[*id]);
        let source = callee
            .body
            .as_ref()
            .filter(|_| !profile.calls_itself && profile.levels < MOST_LEVELS)?;
        if callee.section.is_some() && callee.section != module.functions[caller.id].section {
            return None;
        }
        let is_last = profile.disposable && profile.call_sites == 1;
        if !is_last && source.values.len() > LARGE_FUNCTION {
            return None;
        }
        let flow = Flow::new(source);
        let adds_to_stack = self.profiles[caller.id].recursive && !profile.recursive;
        if slot_bytes(source, &flow.order) > if adds_to_stack { 0 } else { MOST_SLOT_BYTES } {
            return None;
        }
        let size = size(source, &flow.order);
        let constants = arguments.iter().filter(|&&value| body[value].op.is_constant()).count();
        let growth = size.saturating_sub(1 + arguments.len());
        let shrinks =
            growth == 0 || (profile.disposable && growth * profile.call_sites.max(1) <= size + 1);
        if growth > 0 && caller.size + size > LARGE_FUNCTION {
            return None;
        }
        if !shrinks {
            let speed = settings.level_of(callee) == Level::Speed;
            let worth = worth_for_speed(heat, constants, callee.library, has_cycle(&flow));
            if !speed || growth > worth.min(self.allowance) {
                return None;
            }
            self.allowance -= growth;
        }
        caller.size += size;
        self.profiles[caller.id].levels = self.profiles[caller.id].levels.max(profile.levels + 1);
        // Other passes may have copied calls since they were counted.
        self.profiles[*id].call_sites = profile.call_sites.saturating_sub(1);
        if !is_last {
            callees(source, &flow.order).for_each(|inner| self.profiles[inner].call_sites += 1);
        }
        Some(*id)
    }
}

struct Caller {
    id: FunctionId,
    size: usize,
}

/// How much growth it is worth to save one call.
fn worth_for_speed(heat: u32, constant_arguments: usize, library: bool, loops: bool) -> usize {
    match heat {
        0 => 0,
        _ if loops => 0,
        _ if library => 4 + constant_arguments,
        1 => 14 + 3 * constant_arguments,
        _ => 28 + 3 * constant_arguments,
    }
}

/// Puts a copy of `source` in place of the call at `position`.
pub fn splice(
    body: &mut Body,
    block: Block,
    position: usize,
    source: &Body,
    places: &mut Arena<PlaceId, Place>,
    results: &mut Substitution,
) {
    let (entry, after) = (body.add_block(), body.add_block());
    body[after].operations = body[block].operations.split_off(position + 1);
    let call = body[block].operations.pop().expect("the call is last");
    let Op::Call { arguments, .. } = body[call].op.clone() else { unreachable!("it is a call") };
    let site = body[call].place;
    let jump = Terminator::Jump(Edge { block: entry, arguments });
    body[after].terminator = replace(&mut body[block].terminator, jump);
    body[after].place = replace(&mut body[block].place, site);
    body[after].subject = body[block].subject.take();
    if body[call].ty != Type::Void {
        let result = body.add_parameter(after, body[call].ty);
        (body[result].range, body[result].name) = (body[call].range, body[call].name.clone());
        results.replace(call, result);
    }
    let mut inlined = FxHashMap::default();
    let place = |place| inlined_place(places, &mut inlined, place, site);
    for copy in Copier::new(source).copy(body, entry, place) {
        if let Terminator::Return(result) = body[copy].terminator {
            let arguments = result.into_iter().collect();
            body[copy].terminator = Terminator::Jump(Edge { block: after, arguments });
        }
    }
}

/// `place`, with `site` added at the far end of its chain of callers.
fn inlined_place(
    places: &mut Arena<PlaceId, Place>,
    known: &mut FxHashMap<PlaceId, PlaceId>,
    place: Option<PlaceId>,
    site: Option<PlaceId>,
) -> Option<PlaceId> {
    let Some(place) = place else { return site };
    if let Some(&copy) = known.get(&place) {
        return Some(copy);
    }
    let caller = inlined_place(places, known, places[place].caller, site);
    let copy = places.push(Place { caller, ..places[place].clone() });
    known.insert(place, copy);
    Some(copy)
}
