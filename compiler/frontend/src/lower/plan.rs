//! The decisions that need the whole call graph.

use std::collections::BTreeMap;

use crosspas_ir::{Id, Table, id, strong_components};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Extent;
use super::aliasing::Aliasing;
use super::boundary::Boundary;
use super::frame::Frames;
use super::heap::Heap;
use super::interruption::{frames_called_back, frames_in_handlers, structures_get_out};
use super::routine::local_files;
use super::survey::{Survey, activity_of};
use crate::dialect::Extension;
use crate::tree::*;

/// A routine, or with `None` whatever a routine parameter or code compiled elsewhere may be.
pub type Target = Option<RoutineId>;

pub type Callers = BTreeMap<Target, Vec<Target>>;

id!(Node);

pub struct Plan<'a> {
    tree: &'a Tree,
    pub boundary: Boundary,
    pub aliasing: Aliasing<'a>,
    pub frames: Frames,
    /// The labels from which the program runs straight to its end, with the statements that do it.
    pub endings: BTreeMap<LabelId, &'a [Statement]>,
    pub heap: Heap,
    /// The routines whose globals machine code may change, and no handler must restore.
    pub called_back: FxHashSet<RoutineId>,
    pub zeroed: Zeroed,
    defined: FxHashSet<RoutineId>,
    /// For whatever may end by a `goto`, the depth of the outermost label that it may go to.
    escapes: FxHashMap<Target, usize>,
    /// Other code may end by a `goto` even if it is given no routine.
    calls_back_escape: bool,
    changes_structures: FxHashSet<Target>,
    /// A handler, machine code or a chip may change a structure at any moment.
    is_interrupted: bool,
}

impl<'a> Plan<'a> {
    pub fn new(tree: &'a Tree, modules: &[ModuleId], extent: Extent) -> Plan<'a> {
        let boundary = Boundary::new(tree, modules, extent);
        let survey = &Survey::new(tree, modules, &boundary);
        let modules = || modules.iter().map(|&module| &tree[module]);
        let callers = callers(tree, survey, &boundary);
        let mut endings: BTreeMap<_, _> = modules().flat_map(|it| endings(tree, it)).collect();
        endings.retain(|&label, _| !leaves_files(tree, label, survey, &callers, &boundary));
        let library = modules().all(|module| module.options.library);
        let is_simple = !boundary.is_open && !modules().any(|module| module.options.full_checks);
        let interrupted = frames_in_handlers(tree, survey, &callers);
        let mut plan = Plan {
            tree,
            aliasing: Aliasing::new(tree, survey, &boundary, library),
            frames: Frames::new(tree, survey, &re_entrant(&callers), &interrupted, &endings),
            endings,
            heap: if is_simple { Heap::for_program(tree, survey) } else { Heap::Mixed },
            zeroed: match boundary.is_open && !library {
                true => tree.zeroed_anywhere(),
                false => tree.zeroed().clone(),
            },
            called_back: &frames_called_back(tree, survey) - &interrupted,
            boundary,
            defined: survey.routines.keys().copied().collect(),
            escapes: FxHashMap::default(),
            calls_back_escape: false,
            changes_structures: FxHashSet::default(),
            is_interrupted: false,
        };
        plan.spread_escapes(plan.gotos(survey), &callers);
        plan.calls_back_escape = plan.escapes.contains_key(&None);
        // The library closes files while a `goto` is under way, and must not take that for its own.
        if plan.boundary.is_open && !library {
            // Any routine that a subprogram declares `forward` may be one of its program's.
            plan.calls_back_escape |= modules().any(|it| matches!(it.kind, ModuleKind::Subprogram));
            plan.spread_escapes(vec![(None, 0)], &callers);
        }
        plan.find_changes(survey, &callers);
        let mut changing = plan.changes_structures.iter().flatten();
        let entered: FxHashSet<_> = survey.entered.iter().collect();
        let runs_unseen = |id: &RoutineId| {
            tree[*id].calling == Calling::Interrupt
                || plan.boundary.is_named(&tree[*id].symbol)
                || entered.contains(id)
        };
        plan.is_interrupted = !library
            && (plan.boundary.is_open
                || changing.any(runs_unseen)
                || structures_get_out(survey, &plan.boundary, &plan.aliasing));
        plan
    }

    /// Whether the routine's code is being lowered.
    pub fn defines(&self, routine: RoutineId) -> bool {
        self.defined.contains(&routine)
    }

    /// Whether the call may come back with a `goto` under way.
    pub fn may_unwind(&self, call: &Call) -> bool {
        let is_routine = |argument: &Argument| matches!(argument, Argument::Routine(_));
        let Callee::Routine(routine) = call.callee else { return self.escapes.contains_key(&None) };
        match self.boundary.definition(routine) {
            routine if self.defines(routine) => self.escapes.contains_key(&Some(routine)),
            _ if call.arguments.iter().any(is_routine) => self.escapes.contains_key(&None),
            _ => self.calls_back_escape,
        }
    }

    /// Whether a structure passed by value stays as it is throughout a call, so needs no copy.
    pub fn borrows(&self, parameter: VariableId) -> bool {
        let parameter = &self.tree[parameter];
        let harmless =
            |owner| self.defines(owner) && !self.changes_structures.contains(&Some(owner));
        !self.is_interrupted && !parameter.written && parameter.owner.is_some_and(harmless)
    }

    /// Each routine that has a `goto`, with the depth of its label.
    fn gotos(&self, survey: &Survey) -> Vec<(Target, usize)> {
        let (tree, mut gotos) = (self.tree, Vec::new());
        for (&routine, activity) in &survey.routines {
            let labels = activity.gotos.iter().filter(|label| !self.endings.contains_key(label));
            gotos.extend(labels.map(|&label| (Some(routine), depth(tree, tree[label].owner))));
        }
        gotos
    }

    fn spread_escapes(&mut self, mut work: Vec<(Target, usize)>, callers: &Callers) {
        let tree = self.tree;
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

    fn find_changes(&mut self, survey: &Survey, callers: &Callers) {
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

fn callers(tree: &Tree, survey: &Survey, boundary: &Boundary) -> Callers {
    let mut callers = Callers::new();
    let known = |routine: RoutineId| Some(routine).filter(|id| survey.routines.contains_key(id));
    for (&routine, activity) in &survey.routines {
        let direct = activity.calls.iter().map(|&callee| known(callee));
        for callee in direct.chain(activity.calls_indirectly.then_some(None)) {
            callers.entry(callee).or_default().push(Some(routine));
        }
        if boundary.is_reached(&tree[routine].symbol, tree[routine].exported) {
            callers.entry(Some(routine)).or_default().push(None);
        }
    }
    for &routine in &survey.passed {
        callers.entry(known(routine)).or_default().push(None);
    }
    callers
}

/// The routines that may be called again while they are active.
fn re_entrant(callers: &Callers) -> FxHashSet<RoutineId> {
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
    // A `var` argument of another range is copied back as its call unwinds.
    let copies_back = module.options.dialect.has(Extension::CompatibleTypes);
    (activity.calls.is_empty() && activity.gotos.is_empty() && !copies_back)
        .then_some((label, rest))
}

/// Whether a `goto` to the label may end a routine that has files to close.
fn leaves_files(
    tree: &Tree,
    label: LabelId,
    survey: &Survey,
    callers: &Callers,
    boundary: &Boundary,
) -> bool {
    let jumping = survey.routines.iter().filter(|(_, activity)| activity.gotos.contains(&label));
    let mut work: Vec<Target> = jumping.map(|(&routine, _)| Some(routine)).collect();
    let mut seen = FxHashSet::default();
    while let Some(target) = work.pop() {
        if !seen.insert(target) {
            continue;
        }
        if target.map_or(boundary.is_open, |it| local_files(tree, it).next().is_some()) {
            return true;
        }
        work.extend(callers.get(&target).into_iter().flatten());
    }
    false
}
