//! Joins modules by the names of their symbols, and drops what nothing reaches.

use rustc_hash::FxHashMap;

use crate::{
    Assembly, Flow, Function, FunctionId, Global, GlobalId, Linkage, Module, Place, PlaceId,
    Pointee, Table, Value,
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MergeError {
    #[error("`{0}` is defined twice")]
    Duplicate(String),
    #[error("`{0}` is a routine in one module and a variable in another")]
    Kind(String),
    #[error("`{0}` is declared with different parameters or results in two modules")]
    Signature(String),
}

/// A function, or a global with no displacement.
type Symbol = Pointee;

impl Module {
    /// Adds all of `other`. Private symbols are renamed where their names clash.
    pub fn merge(&mut self, other: &Module) -> Result<(), MergeError> {
        let mut merger = Merger::new(self, other, Clash::IsError);
        other.symbols().try_for_each(|symbol| merger.bring(symbol).map(drop))?;
        merger.define_all()
    }

    /// Takes from `library` the definitions of what this module imports, and what they reach,
    /// as a linker does with an archive. Whatever this module exports already is kept.
    pub fn import(&mut self, library: &Module) -> Result<(), MergeError> {
        let mut merger = Merger::new(self, library, Clash::KeepsOurs);
        for symbol in library.symbols() {
            let ours = merger.names.get(library.name_of(symbol));
            let is_wanted =
                ours.is_some_and(|&ours| merger.to.linkage_of(ours) == Linkage::Imported);
            if is_wanted && library.linkage_of(symbol) == Linkage::Exported {
                merger.bring(symbol)?;
            }
        }
        merger.define_all()
    }

    /// Makes every exported symbol private, but for vectors and what `stays_exported` picks.
    pub fn make_private(&mut self, stays_exported: impl Fn(&str) -> bool) {
        let functions = self.functions.items_mut().iter_mut();
        let functions =
            functions.filter(|it| !(it.is_handler() && it.name.starts_with(Module::VECTOR)));
        let functions = functions.map(|function| (&function.name, &mut function.linkage));
        let globals = self.globals.items_mut().iter_mut();
        let globals = globals.map(|global| (&global.name, &mut global.linkage));
        for (name, linkage) in functions.chain(globals) {
            if *linkage == Linkage::Exported && !stays_exported(name) {
                *linkage = Linkage::Private;
            }
        }
    }

    /// Removes the functions and globals that no exported one leads to, and renumbers the rest.
    pub fn remove_unreached(&mut self) {
        let is_exported = |&symbol: &Symbol| self.linkage_of(symbol) == Linkage::Exported;
        let mut work: Vec<_> = self.symbols().filter(is_exported).collect();
        let mut kept = Mapping::new(self);
        while let Some(symbol) = work.pop() {
            if kept.entry(symbol).replace(symbol).is_none() {
                self.for_each_reference(symbol, |used| work.push(used));
            }
        }
        let functions = std::mem::take(&mut self.functions);
        for (id, function) in functions.ids().zip(functions.into_items()) {
            if let Some(new) = kept.entry(Pointee::Function(id)) {
                *new = Pointee::Function(self.functions.push(function));
            }
        }
        let globals = std::mem::take(&mut self.globals);
        for (id, global) in globals.ids().zip(globals.into_items()) {
            if let Some(new) = kept.entry(Pointee::Global(id, 0)) {
                *new = Pointee::Global(self.globals.push(global), 0);
            }
        }
        self.functions.items_mut().iter_mut().for_each(|function| kept.apply_to_function(function));
        self.globals.items_mut().iter_mut().for_each(|global| kept.apply_to_global(global));
    }

    fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        let globals = self.globals.ids().map(|id| Pointee::Global(id, 0));
        self.functions.ids().map(Pointee::Function).chain(globals)
    }

    fn name_of(&self, symbol: Symbol) -> &str {
        match symbol {
            Pointee::Function(id) => &self.functions[id].name,
            Pointee::Global(id, _) => &self.globals[id].name,
        }
    }

    fn linkage_of(&self, symbol: Symbol) -> Linkage {
        match symbol {
            Pointee::Function(id) => self.functions[id].linkage,
            Pointee::Global(id, _) => self.globals[id].linkage,
        }
    }

    /// Visits the symbols that a function's reachable code, or a global's initialiser, refers to.
    pub fn for_each_reference(&self, symbol: Pointee, mut visit: impl FnMut(Pointee)) {
        let mut visit = |pointee| match pointee {
            Pointee::Global(id, _) => visit(Pointee::Global(id, 0)),
            function => visit(function),
        };
        match symbol {
            Pointee::Global(id, _) => {
                let initialiser = self.globals[id].initialiser.iter();
                initialiser.flat_map(|data| &data.addresses).for_each(|&(_, used)| visit(used));
            }
            Pointee::Function(id) => {
                self.functions[id].named_by_assembly().for_each(&mut visit);
                let Some(body) = &self.functions[id].body else { return };
                let mut note =
                    |value: Value| body[value].op.symbol().into_iter().for_each(&mut visit);
                for block in Flow::order_of(body) {
                    for &value in &body[block].operations {
                        note(value);
                        body[value].op.for_each_operand(&mut note);
                    }
                    body[block].terminator.for_each_operand(&mut note);
                }
            }
        }
    }
}

/// What has become of each symbol of a module.
struct Mapping {
    functions: Table<FunctionId, Option<Symbol>>,
    globals: Table<GlobalId, Option<Symbol>>,
}

impl Mapping {
    fn new(module: &Module) -> Mapping {
        Mapping { functions: module.functions.table(None), globals: module.globals.table(None) }
    }

    fn entry(&mut self, symbol: Symbol) -> &mut Option<Symbol> {
        match symbol {
            Pointee::Function(id) => &mut self.functions[id],
            Pointee::Global(id, _) => &mut self.globals[id],
        }
    }

    fn get(&self, pointee: Pointee) -> Option<Pointee> {
        match pointee {
            Pointee::Function(id) => self.functions[id],
            Pointee::Global(id, offset) => match self.globals[id]? {
                Pointee::Global(new, _) => Some(Pointee::Global(new, offset)),
                Pointee::Function(_) => None,
            },
        }
    }

    fn apply_to_function(&self, function: &mut Function) {
        if let Some(body) = &mut function.body {
            body.map_symbols(|pointee| self.get(pointee));
        }
        for pointee in function.assembly.iter_mut().flat_map(Assembly::pointees_mut) {
            *pointee = self.get(*pointee).expect("what kept assembly names is kept");
        }
    }

    fn apply_to_global(&self, global: &mut Global) {
        for (_, pointee) in global.initialiser.iter_mut().flat_map(|data| &mut data.addresses) {
            *pointee = self.get(*pointee).expect("what a kept global refers to is kept");
        }
    }
}

/// What it means when both modules export a name.
#[derive(PartialEq)]
enum Clash {
    IsError,
    KeepsOurs,
}

struct Merger<'a> {
    to: &'a mut Module,
    from: &'a Module,
    clash: Clash,
    names: FxHashMap<String, Symbol>,
    mapping: Mapping,
    places: Table<PlaceId, Option<PlaceId>>,
    /// Symbols of `from` whose definitions are still to be copied.
    pending: Vec<Symbol>,
}

impl<'a> Merger<'a> {
    fn new(to: &'a mut Module, from: &'a Module, clash: Clash) -> Self {
        let names = to.symbols().map(|symbol| (to.name_of(symbol).into(), symbol)).collect();
        let (mapping, places) = (Mapping::new(from), from.places.table(None));
        Merger { to, from, clash, names, mapping, places, pending: Vec::new() }
    }

    /// Finds or declares the counterpart of a symbol of `from`.
    fn bring(&mut self, theirs: Symbol) -> Result<Symbol, MergeError> {
        if let Some(ours) = *self.mapping.entry(theirs) {
            return Ok(ours);
        }
        let (name, linkage) = (self.from.name_of(theirs), self.from.linkage_of(theirs));
        let ours = match self.names.get(name).copied() {
            None => self.declare(theirs, name.into()),
            Some(_) if linkage == Linkage::Private => self.declare(theirs, self.unused_name(name)),
            Some(ours) if self.to.linkage_of(ours) == Linkage::Private => {
                self.rename(ours, self.unused_name(name));
                self.declare(theirs, name.into())
            }
            Some(ours) => self.unite(ours, theirs)?,
        };
        *self.mapping.entry(theirs) = Some(ours);
        Ok(ours)
    }

    fn unite(&mut self, ours: Symbol, theirs: Symbol) -> Result<Symbol, MergeError> {
        let name = || self.from.name_of(theirs).to_string();
        match (ours, theirs) {
            (Pointee::Function(ours), Pointee::Function(theirs)) => {
                let (ours, theirs) = (&self.to.functions[ours], &self.from.functions[theirs]);
                if ours.signature != theirs.signature || ours.convention != theirs.convention {
                    return Err(MergeError::Signature(name()));
                }
            }
            (Pointee::Global(..), Pointee::Global(..)) => {}
            _ => return Err(MergeError::Kind(name())),
        }
        match (self.to.linkage_of(ours), self.from.linkage_of(theirs)) {
            (Linkage::Imported, Linkage::Exported) => self.pending.push(theirs),
            (Linkage::Exported, Linkage::Exported) if self.clash == Clash::IsError => {
                return Err(MergeError::Duplicate(name()));
            }
            _ => {}
        }
        Ok(ours)
    }

    fn declare(&mut self, theirs: Symbol, name: String) -> Symbol {
        let ours = match theirs {
            Pointee::Function(id) => {
                let Function { ref signature, linkage, library, convention, .. } =
                    self.from.functions[id];
                let heading = Function::imported(name.clone(), signature.clone(), library);
                let heading = Function { linkage, convention, ..heading };
                Pointee::Function(self.to.functions.push(heading))
            }
            Pointee::Global(id, _) => {
                let heading =
                    Global { name: name.clone(), initialiser: None, ..self.from.globals[id] };
                Pointee::Global(self.to.globals.push(heading), 0)
            }
        };
        self.names.insert(name, ours);
        self.pending.push(theirs);
        ours
    }

    fn unused_name(&self, name: &str) -> String {
        let mut names = (2..).map(|number| format!("{name}.{number}"));
        names.find(|name| !self.names.contains_key(name)).expect("the names are endless")
    }

    fn rename(&mut self, ours: Symbol, name: String) {
        self.names.insert(name.clone(), ours);
        match ours {
            Pointee::Function(id) => self.to.functions[id].name = name,
            Pointee::Global(id, _) => self.to.globals[id].name = name,
        }
    }

    fn define_all(&mut self) -> Result<(), MergeError> {
        while let Some(theirs) = self.pending.pop() {
            let mut references = Vec::new();
            self.from.for_each_reference(theirs, |used| references.push(used));
            references.into_iter().try_for_each(|used| self.bring(used).map(drop))?;
            self.define(theirs);
        }
        Ok(())
    }

    fn define(&mut self, theirs: Symbol) {
        match (self.mapping.get(theirs), theirs) {
            (Some(Pointee::Function(ours)), Pointee::Function(theirs)) => {
                let mut function = self.from.functions[theirs].clone();
                function.name = std::mem::take(&mut self.to.functions[ours].name);
                self.mapping.apply_to_function(&mut function);
                self.bring_places(&mut function);
                self.to.functions[ours] = function;
            }
            (Some(Pointee::Global(ours, _)), Pointee::Global(theirs, _)) => {
                let mut global = self.from.globals[theirs].clone();
                global.name = std::mem::take(&mut self.to.globals[ours].name);
                self.mapping.apply_to_global(&mut global);
                self.to.globals[ours] = global;
            }
            _ => unreachable!("a pending symbol has a counterpart of its own kind"),
        }
    }

    fn bring_places(&mut self, function: &mut Function) {
        let mut bring = |place: &mut Option<PlaceId>| *place = place.map(|id| self.bring_place(id));
        bring(&mut function.place);
        if let Some(body) = &mut function.body {
            body.values.items_mut().iter_mut().for_each(|value| bring(&mut value.place));
            body.blocks.items_mut().iter_mut().for_each(|block| bring(&mut block.place));
        }
    }

    fn bring_place(&mut self, theirs: PlaceId) -> PlaceId {
        if let Some(ours) = self.places[theirs] {
            return ours;
        }
        let place = &self.from.places[theirs];
        let caller = place.caller.map(|caller| self.bring_place(caller));
        let file = self.to.file_named(&self.from.files[place.file]);
        *self.places[theirs].insert(self.to.places.push(Place { file, caller, ..place.clone() }))
    }
}
