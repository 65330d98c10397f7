//! Where the things that nested routines share are kept, and which routines need a static link.
//!
//! A routine keeps them in one record in its frame. A static link points at the record of the
//! nearest enclosing routine that has one. On a CPU with static frames, a routine that cannot be
//! re-entered keeps the small ones in globals instead, which need no link, unless a handler may
//! come to them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::Survey;
use crate::tree::{LabelId, RoutineId, Statement, Storage, Tree, VariableId};

/// Globals are not overlaid as frames are, so only variables up to this size move there.
const LARGEST_STATIC: u32 = 256;

/// Something that an activation holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Resident {
    Variable(VariableId),
    /// A byte whose address tells this activation's label from that of any other.
    Label(LabelId),
    /// The routine's own static link.
    Link(RoutineId),
}

#[derive(Clone, Copy)]
pub enum Home {
    /// A slot of its own: no other routine uses it.
    Slot,
    Global,
    Record {
        offset: u32,
    },
}

#[derive(Default)]
pub struct Frames {
    homes: FxHashMap<Resident, Home>,
    record_sizes: FxHashMap<RoutineId, u32>,
    linked: FxHashSet<RoutineId>,
}

impl Resident {
    /// None only for a variable of the outermost level.
    pub fn owner(self, tree: &Tree) -> Option<RoutineId> {
        match self {
            Resident::Variable(variable) => tree[variable].owner,
            Resident::Label(label) => Some(tree[label].owner),
            Resident::Link(routine) => Some(routine),
        }
    }

    /// Its size, which is never 0, and its alignment.
    pub fn layout(self, tree: &Tree) -> (u32, u32) {
        match self {
            Resident::Variable(variable) if tree[variable].storage != Storage::Reference => {
                let ty = &tree[tree[variable].ty];
                (ty.size.max(1), ty.alignment)
            }
            Resident::Label(_) => (1, 1),
            _ => (tree.target.pointer_bytes, tree.target.alignment),
        }
    }
}

impl Frames {
    pub fn new(
        tree: &Tree,
        survey: &Survey,
        re_entrant: &FxHashSet<RoutineId>,
        interrupted: &FxHashSet<RoutineId>,
        endings: &BTreeMap<LabelId, &[Statement]>,
    ) -> Frames {
        let bodies: FxHashSet<_> = tree.modules().map(|module| tree[module].body).collect();
        let mut frames = Frames::default();
        let mut records: BTreeMap<RoutineId, BTreeSet<Resident>> = BTreeMap::new();
        let mut needs = Vec::new();
        // Assembly needs a fixed address. In a routine that can be re-entered it gets a copy.
        let named = survey.routines.values().flat_map(|activity| &activity.in_assembly);
        let fixed = named.filter(|&&it| tree[it].owner.is_some_and(|it| !re_entrant.contains(&it)));
        frames.homes.extend(fixed.map(|&variable| (Resident::Variable(variable), Home::Global)));
        for (&user, activity) in &survey.routines {
            let labels = activity.gotos.iter().filter(|label| !endings.contains_key(label));
            let variables = activity.outer.iter().copied().map(Resident::Variable);
            for resident in variables.chain(labels.copied().map(Resident::Label)) {
                let Some(owner) = resident.owner(tree).filter(|&owner| owner != user) else {
                    continue;
                };
                let single = tree.target.static_frames
                    && !re_entrant.contains(&owner)
                    && !interrupted.contains(&owner);
                let is_fixed = bodies.contains(&owner) || frames.homes.contains_key(&resident);
                if is_fixed || single && resident.layout(tree).0 <= LARGEST_STATIC {
                    frames.homes.insert(resident, Home::Global);
                } else {
                    records.entry(owner).or_default().insert(resident);
                    frames.record_sizes.insert(owner, 0);
                    needs.push((user, owner));
                }
            }
        }
        for keeper in frames.find_links(tree, survey, needs) {
            records.entry(keeper).or_default().insert(Resident::Link(keeper));
        }
        records.into_iter().for_each(|(owner, residents)| frames.lay_out(tree, owner, residents));
        frames
    }

    /// Given which routines need which records, gives links to all that are on the way.
    /// Returns the routines that must keep their own link in their record.
    fn find_links(
        &mut self,
        tree: &Tree,
        survey: &Survey,
        mut needs: Vec<(RoutineId, RoutineId)>,
    ) -> Vec<RoutineId> {
        let mut users: FxHashMap<RoutineId, Vec<RoutineId>> = FxHashMap::default();
        for (&user, activity) in &survey.routines {
            for &routine in activity.calls.iter().chain(&activity.passes) {
                users.entry(routine).or_default().push(user);
            }
        }
        let mut keepers = Vec::new();
        while let Some((user, owner)) = needs.pop() {
            let Some(host) = self.host(tree, user).filter(|_| user != owner) else { continue };
            if self.linked.insert(user) {
                needs.extend(users.get(&user).into_iter().flatten().map(|&caller| (caller, host)));
            }
            if host != owner {
                keepers.push(host);
                needs.push((host, owner));
            }
        }
        keepers
    }

    /// Small things come first, where short offsets reach them.
    fn lay_out(&mut self, tree: &Tree, owner: RoutineId, residents: BTreeSet<Resident>) {
        let mut residents = Vec::from_iter(residents);
        residents.sort_by_key(|resident| resident.layout(tree).0);
        let mut end = 0u32;
        for resident in residents {
            let (size, alignment) = resident.layout(tree);
            let offset = end.checked_next_multiple_of(alignment).unwrap_or(end);
            self.homes.insert(resident, Home::Record { offset });
            end = offset.saturating_add(size);
        }
        self.record_sizes.insert(owner, end);
    }

    pub fn home(&self, resident: Resident) -> Home {
        self.homes.get(&resident).copied().unwrap_or(Home::Slot)
    }

    pub fn record_size(&self, routine: RoutineId) -> Option<u32> {
        self.record_sizes.get(&routine).copied()
    }

    /// The routine at whose record this one's static link points, if it takes one.
    pub fn link(&self, tree: &Tree, routine: RoutineId) -> Option<RoutineId> {
        self.host(tree, routine).filter(|_| self.linked.contains(&routine))
    }

    fn host(&self, tree: &Tree, routine: RoutineId) -> Option<RoutineId> {
        std::iter::successors(tree[routine].parent, |&outer| tree[outer].parent)
            .find(|outer| self.record_sizes.contains_key(outer))
    }
}
