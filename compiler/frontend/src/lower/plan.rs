//! The decisions that need the whole call graph.

use std::collections::BTreeMap;

use crosspas_ir::{Id, Table, id, strong_components};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Extent;
use super::aliasing::Aliasing;
use super::frame::Frames;
use super::heap::Heap;
use super::survey::{Survey, activity_of};
use crate::tree::*;

/// A routine, or with `None` whatever a routine parameter or code compiled elsewhere may be.
type Target = Option<RoutineId>;

id!(Node);

pub struct Plan<'a> {
    tree: &'a Tree,
    pub extent: Extent,
    pub aliasing: Aliasing<'a>,
    pub frames: Frames,
    /// The labels from which the program runs straight to its end, with the statements that do it.
    pub endings: BTreeMap<LabelId, &'a [Statement]>,
    pub heap: Heap,
    defined: FxHashSet<RoutineId>,
    /// For whatever may end by a `goto`, the depth of the outermost label that it may go to.
    escapes: FxHashMap<Target, usize>,
    changes_structures: FxHashSet<Target>,
}

impl<'a> Plan<'a> {
    pub fn new(tree: &'a Tree, survey: &Survey, extent: Extent) -> Plan<'a> {
        let lowered = |module: &&Module| survey.routines.contains_key(&module.body);
        let modules: Vec<_> = tree.modules().map(|id| &tree[id]).filter(lowered).collect();
        let endings = modules.iter().flat_map(|module| endings(tree, module)).collect();
        let callers = callers(tree, survey, extent, |_| true);
        // A unit that can be trusted calls its user only through a routine parameter.
        let may_call_back = |callee| extent != Extent::TrustingPart || takes_routine(tree, callee);
        let re_entrant = re_entrant(&self::callers(tree, survey, extent, may_call_back));
        let library = modules.iter().all(|module| module.options.library);
        let full_checks = modules.iter().any(|module| module.options.full_checks);
        let mut plan = Plan {
            tree,
            extent,
            aliasing: Aliasing::new(tree, survey, extent, library),
            frames: Frames::new(tree, survey, &re_entrant, &endings),
            endings,
            heap: match extent {
                Extent::WholeProgram if !full_checks => Heap::for_program(tree, survey),
                Extent::TrustingPart => Heap::Undecided,
                _ => Heap::Mixed,
            },
            defined: survey.routines.keys().copied().collect(),
            escapes: FxHashMap::default(),
            changes_structures: FxHashSet::default(),
        };
        plan.find_escapes(survey, &callers);
        plan.find_changes(survey, &callers);
        plan
    }

    /// Whether the routine's code is being lowered.
    pub fn defines(&self, routine: RoutineId) -> bool {
        self.defined.contains(&routine)
    }

    /// Whether these modules do nothing that a trusting part assumes no other to do.
    pub fn deserves_trust(&self) -> bool {
        let is_own = |reference: Option<VariableId>| {
            reference.and_then(|it| self.tree[it].owner).is_some_and(|owner| self.defines(owner))
        };
        self.aliasing.pointers_are_pure()
            && self.aliasing.untyped_references().all(is_own)
            && !self.escapes.contains_key(&None)
    }

    /// Whether the call may come back with a `goto` under way.
    pub fn may_unwind(&self, call: &Call) -> bool {
        let is_routine = |argument: &Argument| matches!(argument, Argument::Routine(_));
        match call.callee {
            Callee::Routine(routine) if self.defines(routine) => {
                self.escapes.contains_key(&Some(routine))
            }
            Callee::Routine(_) if !call.arguments.iter().any(is_routine) => false,
            _ => self.escapes.contains_key(&None),
        }
    }

    /// Whether a structure passed by value stays as it is throughout a call, so needs no copy.
    pub fn borrows(&self, parameter: VariableId) -> bool {
        let parameter = &self.tree[parameter];
        let harmless =
            |owner| self.defines(owner) && !self.changes_structures.contains(&Some(owner));
        !parameter.written && parameter.owner.is_some_and(harmless)
    }

    fn find_escapes(&mut self, survey: &Survey, callers: &BTreeMap<Target, Vec<Target>>) {
        let tree = self.tree;
        let mut work = Vec::new();
        for (&routine, activity) in &survey.routines {
            let labels = activity.gotos.iter().filter(|label| !self.endings.contains_key(label));
            work.extend(labels.map(|&label| (Some(routine), depth(tree, tree[label].owner))));
        }
        if self.extent == Extent::Part {
            work.push((None, 0));
        }
        while let Some((target, to)) = work.pop() {
            // A routine parameter may lead to any activation, however deep its label is.
            let to = if target.is_some() { to } else { 0 };
            let caught = target.is_some_and(|routine| depth(tree, routine) <= to);
            if !caught && self.escapes.get(&target).is_none_or(|&known| to < known) {
                self.escapes.insert(target, to);
                work.extend(callers.get(&target).into_iter().flatten().map(|&from| (from, to)));
            }
        }
    }

    fn find_changes(&mut self, survey: &Survey, callers: &BTreeMap<Target, Vec<Target>>) {
        let changing = survey.routines.iter().filter(|(_, activity)| activity.changes_structures);
        let mut work: Vec<_> = changing.map(|(&routine, _)| Some(routine)).chain([None]).collect();
        while let Some(target) = work.pop() {
            if self.changes_structures.insert(target) {
                work.extend(callers.get(&target).into_iter().flatten());
            }
        }
    }
}

/// 0 for the body of a module, 1 for a routine at the outermost level, and so on.
fn depth(tree: &Tree, routine: RoutineId) -> usize {
    let is_body = tree.modules().any(|module| tree[module].body == routine);
    let levels = std::iter::successors(Some(routine), |&inner| tree[inner].parent);
    if is_body { 0 } else { levels.count() }
}

fn takes_routine(tree: &Tree, routine: RoutineId) -> bool {
    let mut types = tree[routine].signature.parameters.iter().map(|&it| &tree[tree[it].ty]);
    types.any(|ty| matches!(ty.kind, TypeKind::Routine(_)))
}

/// A call of a routine that is compiled elsewhere is left out unless it `counts`.
fn callers(
    tree: &Tree,
    survey: &Survey,
    extent: Extent,
    counts: impl Fn(RoutineId) -> bool,
) -> BTreeMap<Target, Vec<Target>> {
    let mut callers: BTreeMap<Target, Vec<Target>> = BTreeMap::new();
    let known = |routine: RoutineId| Some(routine).filter(|id| survey.routines.contains_key(id));
    for (&routine, activity) in &survey.routines {
        let counted = activity.calls.iter().filter(|&&it| known(it).is_some() || counts(it));
        let direct = counted.map(|&callee| known(callee));
        for callee in direct.chain(activity.calls_indirectly.then_some(None)) {
            callers.entry(callee).or_default().push(Some(routine));
        }
        if extent != Extent::WholeProgram && tree[routine].exported {
            callers.entry(Some(routine)).or_default().push(None);
        }
    }
    for &routine in &survey.passed {
        callers.entry(known(routine)).or_default().push(None);
    }
    callers
}

/// The routines that may be called again while they are active.
fn re_entrant(callers: &BTreeMap<Target, Vec<Target>>) -> FxHashSet<RoutineId> {
    let targets: Vec<Target> = callers.keys().copied().collect();
    let node = |target: &Target| targets.binary_search(target).ok().map(Node::new);
    let edges: Table<Node, Vec<Node>> =
        callers.values().map(|from| from.iter().filter_map(node).collect()).collect();
    let cycles = strong_components(&edges)
        .into_iter()
        .filter(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    cycles.flatten().filter_map(|node| targets[node.index()]).collect()
}

/// A `goto` to the last label of a program often just means "finish". If the statements from
/// there on neither call nor jump, they can run where the `goto` is, and nothing need unwind.
fn endings<'a>(tree: &'a Tree, module: &Module) -> Option<(LabelId, &'a [Statement])> {
    let body = tree[module.body].body.as_ref()?;
    let (ModuleKind::Program { .. }, StatementKind::Sequence(all)) = (&module.kind, &body.kind)
    else {
        return None;
    };
    let (label, rest) = all.iter().enumerate().rev().find_map(|(at, one)| match one.kind {
        StatementKind::Labelled { label, .. } if tree[label].non_local => Some((label, &all[at..])),
        _ => None,
    })?;
    let activity = activity_of(tree, module.body, rest);
    (activity.calls.is_empty() && activity.gotos.is_empty()).then_some((label, rest))
}
