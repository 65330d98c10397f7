//! What the modules that are being lowered share with code that is not among them.
//!
//! The less crosses this boundary, the more the plan may assume. A heading without a block does
//! not cross it if another of the modules has the block, as with a Motorola subprogram.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Extent;
use super::symbols::spelt;
use crate::SHARED_VARIABLES;
use crate::tree::*;

#[derive(Default)]
pub struct Boundary {
    /// Nothing is known of the other code.
    pub is_open: bool,
    /// Other code may hand us a pointer, or call a routine that we have handed it.
    pub passes_addresses: bool,
    /// The symbols that are used other than through their own declarations.
    named: FxHashSet<String>,
    definitions: FxHashMap<RoutineId, RoutineId>,
}

impl Boundary {
    pub fn new(tree: &Tree, modules: &[ModuleId], extent: Extent) -> Boundary {
        let mut boundary = match extent {
            Extent::Part => Boundary { is_open: true, ..Boundary::default() },
            Extent::Program { wanted } => {
                Boundary { named: wanted.iter().cloned().collect(), ..Boundary::default() }
            }
        };
        let routines = || modules.iter().flat_map(|&module| &tree[module].routines).copied();
        let (defined, headings): (Vec<_>, Vec<_>) =
            routines().partition(|&routine| tree[routine].body.is_some());
        // Only the headings of exported routines have been checked against their other declarations.
        let exported = defined.into_iter().filter(|&routine| tree[routine].exported);
        let blocks: FxHashMap<_, _> = exported.map(|it| (&tree[it].symbol, it)).collect();
        for heading in headings {
            match blocks.get(&tree[heading].symbol) {
                Some(&block) => _ = boundary.definitions.insert(heading, block),
                None => _ = boundary.named.insert(spelt(&tree[heading].symbol)),
            }
        }
        let externals = tree.variables().filter_map(|it| foreign_symbol(&tree[it].storage));
        boundary.named.extend(externals.map(spelt));
        boundary.passes_addresses = boundary.is_open
            || routines().any(|routine| boundary.routine_passes_addresses(tree, &tree[routine]))
            || tree.variables().any(|it| boundary.variable_passes_addresses(tree, &tree[it]));
        boundary
    }

    /// The routine that has the block for this heading, or else the heading itself.
    pub fn definition(&self, routine: RoutineId) -> RoutineId {
        self.definitions.get(&routine).copied().unwrap_or(routine)
    }

    /// Whether other code may use what has this symbol.
    pub fn is_reached(&self, symbol: &str, exported: bool) -> bool {
        (self.is_open && exported) || self.is_named(symbol)
    }

    /// Whether other code may set a variable that is stored in this way.
    pub fn shares(&self, storage: &Storage) -> bool {
        match storage {
            Storage::Static { symbol, exported, .. } => self.is_reached(symbol, *exported),
            Storage::External { symbol } => self.is_reached(symbol, true),
            _ => false,
        }
    }

    /// Whether other code is known to use it.
    pub fn is_named(&self, symbol: &str) -> bool {
        !self.named.is_empty() && self.named.contains(&spelt(symbol))
    }

    fn routine_passes_addresses(&self, tree: &Tree, routine: &Routine) -> bool {
        let Signature { parameters, result, .. } = &routine.signature;
        let mut types = parameters.iter().map(|&parameter| tree[parameter].ty).chain(*result);
        self.is_named(&routine.symbol) && types.any(|ty| holds_address(tree, ty))
    }

    fn variable_passes_addresses(&self, tree: &Tree, variable: &Variable) -> bool {
        let crosses = match &variable.storage {
            Storage::Static { symbol, .. } | Storage::External { symbol } => self.is_named(symbol),
            Storage::Absolute(_) => true,
            _ => false,
        };
        crosses && holds_address(tree, variable.ty)
    }
}

/// The symbol of a variable that may not be Pascal's. A subprogram's variables are its program's.
pub fn foreign_symbol(storage: &Storage) -> Option<&str> {
    match storage {
        Storage::External { symbol } if !symbol.starts_with(SHARED_VARIABLES) => Some(symbol),
        _ => None,
    }
}

fn holds_address(tree: &Tree, ty: TypeId) -> bool {
    // Types may share components, so each is looked at only once.
    let (mut seen, mut work) = (FxHashSet::default(), vec![ty]);
    while let Some(ty) = work.pop() {
        match &tree[ty].kind {
            TypeKind::Pointer(_) | TypeKind::Routine(_) => return true,
            _ if !seen.insert(ty) => {}
            TypeKind::Record { fields } => work.extend(fields.iter().map(|&it| tree[it].ty)),
            _ => work.extend(tree.element(ty)),
        }
    }
    false
}
