//! Finds the state of the library that a handler shares with the code that it interrupts.

use std::fmt::{self, Display, Formatter};

use crosspas_ir::{CallGraph, Flow, FunctionId, Module, Place, PlaceId, Table, Terminator};
use rustc_hash::FxHashSet;

use super::scratch::is_scratch;
use super::state::{Explorer, State, Uses};
use super::{interrupted_by, library_globals};

/// What users call the variables whose symbols start like this.
const DESCRIPTIONS: [(&str, &str); 6] = [
    ("__console.input", "the file `input`"),
    ("__console.", "the file `output`"),
    ("__files.", "the table of open files"),
    ("__heap.", "the heap"),
    ("__platform.", MACHINE),
    ("__shadow.", "the map that `--checks full` keeps"),
];
const SCRATCH: &str = "the library's scratch variables";
const MACHINE: &str = "the platform's input and output";

/// A line of a handler's and a line that it may interrupt, which use the same state of the library.
/// It displays as a warning.
#[derive(Clone, Debug)]
pub struct Clash {
    handler: String,
    states: Vec<String>,
    /// The handler's, and then the other.
    sites: [Site; 2],
    is_kept: bool,
}

#[derive(Clone, Debug)]
struct Site {
    file: String,
    line: u32,
    routine: String,
}

/// For each function of the program, what its lines use.
type Sites = Table<FunctionId, Vec<(PlaceId, Uses)>>;

/// The handlers that `is_kept` picks by symbol were compiled without the library, and so cannot
/// preserve its scratch variables.
pub fn find_clashes(
    module: &Module,
    library: &Module,
    is_kept: &dyn Fn(&str) -> bool,
) -> Vec<Clash> {
    let (calls, sites) = (CallGraph::new(module), sites(module, library));
    let mut clashes = Vec::new();
    for handler in module.handlers() {
        let function = &module.functions[handler];
        let is_kept = is_kept(&function.name);
        let name = function.place.map_or(&*function.name, |it| &module.places[it].routine);
        let others = first_uses(&sites, &interrupted_by(module, &calls, handler));
        let mut told = Vec::new();
        for (here, own) in first_uses(&sites, &calls.reached_from([handler].into_iter())) {
            // The line that has most in common with the handler's explains it best.
            let mut others = others.clone();
            others.sort_by_key(|(_, other)| other.symmetric_difference(own).count());
            for (there, other) in others {
                let clashing = own.iter().filter(|&&(state, writes)| {
                    other.contains(&(state, true)) || writes && other.contains(&(state, false))
                });
                let known = told.len();
                for state in clashing.filter_map(|&(state, _)| describe(module, state, is_kept)) {
                    told.extend((!told.contains(&state)).then_some(state));
                }
                if told.len() > known {
                    let sites = [here, there].map(|it| Site::new(module, &module.places[it]));
                    let states = told[known..].to_vec();
                    clashes.push(Clash { handler: name.to_owned(), states, sites, is_kept });
                }
            }
        }
    }
    clashes
}

fn sites(module: &Module, library: &Module) -> Sites {
    let of_library = library_globals(module, library);
    let mut explorer = Explorer::new(module, &of_library);
    let mut sites = module.functions.table(Vec::new());
    for (id, body) in module.bodies().filter(|&(id, _)| !module.functions[id].library) {
        for block in Flow::order_of(body) {
            // Nothing goes on after the call that stops the program.
            let stops = body[block].terminator == Terminator::Unreachable;
            let operations = &body[block].operations;
            for &value in &operations[..operations.len().saturating_sub(stops.into())] {
                let uses = explorer.uses_of(body, value);
                let place = body[value].place.or(module.functions[id].place);
                sites[id].extend(place.filter(|_| !uses.is_empty()).map(|place| (place, uses)));
            }
        }
    }
    sites
}

/// The first line of some functions for each different set of uses.
fn first_uses<'a>(
    sites: &'a Sites,
    functions: &Table<FunctionId, bool>,
) -> Vec<(PlaceId, &'a Uses)> {
    let mut seen = FxHashSet::default();
    let all = sites.iter().filter(|&(id, _)| functions[id]).flat_map(|(_, own)| own);
    all.filter(|(_, uses)| seen.insert(uses)).map(|(place, uses)| (*place, uses)).collect()
}

/// None if the handler preserves it.
fn describe(module: &Module, state: State, is_kept: bool) -> Option<String> {
    let State::Variable(id) = state else { return Some(MACHINE.into()) };
    let global = &module.globals[id];
    if is_scratch(global) {
        return is_kept.then(|| SCRATCH.into());
    }
    let known = DESCRIPTIONS.iter().find(|(start, _)| global.name.starts_with(start));
    Some(known.map_or_else(|| format!("the library's `{}`", global.name), |it| it.1.into()))
}

impl Site {
    fn new(module: &Module, place: &Place) -> Site {
        let file = module.files[place.file].clone();
        Site { file, line: place.line, routine: place.routine.to_string() }
    }
}

impl Clash {
    /// The file and the line of the handler's use.
    pub fn place(&self) -> (&str, u32) {
        (&self.sites[0].file, self.sites[0].line)
    }
}

impl Display for Clash {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Clash { handler, states, sites: [here, there], is_kept } = self;
        write!(out, "{}:{}: the interrupt handler `{handler}` ", here.file, here.line)?;
        write!(out, "uses {}", states.join(" and "))?;
        if here.routine != *handler {
            write!(out, ", in `{}`", here.routine)?;
        }
        let Site { file, line, routine } = there;
        write!(out, ", and so does `{routine}` at {file}:{line}, which it may interrupt; ")?;
        write!(out, "mask the interrupt round such uses")?;
        if *is_kept && states.iter().any(|state| state == SCRATCH) {
            write!(out, ", or link without `--keep-code`")?;
        }
        Ok(())
    }
}
