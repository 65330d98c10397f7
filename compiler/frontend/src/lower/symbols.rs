//! The module that is being written: its functions, globals, shared constants and source places.

use std::sync::Arc;

use crosspas_ir::{self as ir, FileId, FunctionId, GlobalId, Linkage, PlaceId};
use rustc_hash::FxHashMap;

use super::frame::Resident;
use super::plan::Plan;
use crate::dialect::Extension;
use crate::tree::*;
use crate::{Debugging, Frontend, Probe, SourceMap, Span};

/// Starts every symbol of the run-time library, so that a program may use the same names.
const LIBRARY_PREFIX: &str = "__";

pub struct Symbols<'a> {
    pub tree: &'a Tree,
    pub sources: &'a SourceMap,
    pub plan: &'a Plan<'a>,
    pub module: ir::Module,
    pub debugging: Debugging,
    pub probe: Option<&'a Probe>,
    modules: &'a [ModuleId],
    routine_modules: FxHashMap<RoutineId, ModuleId>,
    variable_modules: FxHashMap<VariableId, ModuleId>,
    /// See [`namesakes`].
    namesakes: Vec<ModuleId>,
    functions: FxHashMap<String, FunctionId>,
    globals: FxHashMap<String, GlobalId>,
    constants: FxHashMap<Vec<u8>, GlobalId>,
    files: FxHashMap<&'a str, FileId>,
    places: FxHashMap<(RoutineId, FileId, u32), PlaceId>,
}

impl<'a> Symbols<'a> {
    pub fn new(frontend: &'a Frontend, plan: &'a Plan, modules: &'a [ModuleId]) -> Symbols<'a> {
        let tree = &frontend.tree;
        let mut symbols = Symbols {
            tree,
            sources: &frontend.sources,
            plan,
            debugging: frontend.debugging,
            probe: frontend.probe.as_ref(),
            module: ir::Module::new(tree.target),
            modules,
            routine_modules: FxHashMap::default(),
            variable_modules: FxHashMap::default(),
            namesakes: namesakes(tree),
            functions: FxHashMap::default(),
            globals: FxHashMap::default(),
            constants: FxHashMap::default(),
            files: FxHashMap::default(),
            places: FxHashMap::default(),
        };
        for id in tree.modules() {
            let routines = tree[id].routines.iter().chain([&tree[id].body]);
            symbols.routine_modules.extend(routines.map(|&routine| (routine, id)));
            symbols.variable_modules.extend(tree[id].variables.iter().map(|&global| (global, id)));
        }
        symbols
    }

    pub fn module_of(&self, routine: RoutineId) -> &'a Module {
        &self.tree[self.routine_modules[&routine]]
    }

    /// The IR type of a value that is not handled through its address.
    pub fn scalar_type(&self, ty: TypeId) -> Option<ir::Type> {
        let size = self.tree[ty].size;
        match self.tree[ty].kind {
            TypeKind::Ordinal { .. } => Some(integer_type(size)),
            TypeKind::Real => Some(if size == 4 { ir::Type::F32 } else { ir::Type::F64 }),
            TypeKind::Pointer(_) => Some(ir::Type::Address),
            TypeKind::Set { .. } => self.set_type(size),
            _ => None,
        }
    }

    /// A set that is no wider than a pointer is handled as an integer.
    pub fn set_type(&self, size: u32) -> Option<ir::Type> {
        (size <= self.tree.target.pointer_bytes).then(|| integer_type(size))
    }

    /// The parameters are the address for a structured result, the declared ones, then the link.
    pub fn signature(&self, signature: &Signature, linked: bool) -> ir::Signature {
        let result = signature.result.map_or(Some(ir::Type::Void), |ty| self.scalar_type(ty));
        let mut parameters = Vec::from_iter(result.is_none().then_some(ir::Type::Address));
        for parameter in signature.parameters.iter().map(|&id| &self.tree[id]) {
            let by_value = parameter.storage != Storage::Reference;
            let ty = self.scalar_type(parameter.ty).filter(|_| by_value);
            parameters.push(ty.unwrap_or(ir::Type::Address));
            if let TypeKind::Routine(_) = self.tree[parameter.ty].kind {
                parameters.push(ir::Type::Address);
            }
        }
        parameters.extend(linked.then_some(ir::Type::Address));
        ir::Signature { parameters, result: result.unwrap_or(ir::Type::Void) }
    }

    pub fn symbol(&self, routine: RoutineId) -> String {
        let module = self.module_of(routine);
        let Routine { symbol, body, exported, .. } = &self.tree[routine];
        match module.kind {
            ModuleKind::Program { .. } if routine == module.body => ir::Module::MAIN.to_owned(),
            _ if routine == module.body => qualified(module, &format!("{symbol}.begin")),
            _ if body.is_none() => symbol.clone(),
            _ if *exported || symbol.starts_with(ir::Module::VECTOR) => qualified(module, symbol),
            _ => self.private(self.routine_modules[&routine], qualified(module, symbol)),
        }
    }

    /// The symbol of something of a routine's that is kept in a global. Only a declared variable
    /// goes by its name alone: the block may give the name of its result another meaning.
    pub fn local_symbol(&self, owner: RoutineId, resident: Resident) -> String {
        let name = match resident {
            Resident::Variable(it) if self.tree[owner].result == Some(it) => ".result".to_owned(),
            Resident::Variable(variable) => self.tree[variable].name.clone(),
            Resident::Label(label) => format!(".label.{}", self.tree[label].name),
            Resident::Link(_) => ".link".to_owned(),
        };
        self.private(self.routine_modules[&owner], format!("{}.{name}", self.symbol(owner)))
    }

    /// The symbol of a static variable.
    pub fn static_symbol(&self, id: VariableId) -> Option<String> {
        let Storage::Static { symbol, exported, .. } = &self.tree[id].storage else { return None };
        let module = *self.variable_modules.get(&id)?;
        let symbol = qualified(&self.tree[module], symbol);
        Some(if *exported { symbol } else { self.private(module, symbol) })
    }

    /// Makes a symbol that its module does not export differ from those of every other module.
    fn private(&self, module: ModuleId, symbol: String) -> String {
        match self.namesakes.iter().position(|&namesake| namesake == module) {
            Some(number) => format!("{symbol}..in{number}"),
            None => symbol,
        }
    }

    /// The function with this symbol, which stays imported unless it is given a body.
    pub fn declare(&mut self, name: &str, signature: &ir::Signature, library: bool) -> FunctionId {
        let name = &*spelt(name);
        if let Some(&function) = self.functions.get(name) {
            return function;
        }
        let heading = ir::Function::imported(name.to_owned(), signature.clone(), library);
        let function = self.module.functions.push(heading);
        self.functions.insert(name.to_owned(), function);
        function
    }

    /// The function that calls of a routine go to.
    pub fn function(&mut self, routine: RoutineId) -> FunctionId {
        if matches!(self.tree[routine].calling, Calling::C | Calling::Stack) {
            return self.adapter(routine);
        }
        let linked = self.plan.frames.link(self.tree, routine).is_some();
        let signature = self.signature(&self.tree[routine].signature, linked);
        let symbol = self.symbol(routine);
        // An external routine of the library's may be the user's, and call the program back.
        let library = self.module_of(routine).options.library && symbol.starts_with(LIBRARY_PREFIX);
        let function = self.declare(&symbol, &signature, library);
        if self.tree[routine].calling == Calling::Interrupt {
            self.module.functions[function].convention = ir::Convention::Interrupt;
        }
        function
    }

    /// A routine of the run-time library, named as `unit.routine`.
    pub fn runtime_function(&mut self, name: &str, signature: &ir::Signature) -> FunctionId {
        self.declare(&format!("{LIBRARY_PREFIX}{name}"), signature, true)
    }

    /// A variable of the run-time library, named as `unit.variable`.
    pub fn runtime_global(&mut self, name: &str, layout: (u32, u32)) -> GlobalId {
        self.global(&format!("{LIBRARY_PREFIX}{name}"), Linkage::Imported, layout)
    }

    pub fn global(&mut self, name: &str, linkage: Linkage, layout: (u32, u32)) -> GlobalId {
        let name = &*spelt(name);
        if let Some(&global) = self.globals.get(name) {
            return global;
        }
        let global = self.module.globals.push(ir::Global {
            name: name.to_owned(),
            linkage,
            size: layout.0.max(1),
            alignment: layout.1,
            constant: false,
            local: false,
            initialiser: None,
        });
        self.globals.insert(name.to_owned(), global);
        global
    }

    /// The global of a static, external or console variable.
    pub fn variable(&mut self, id: VariableId) -> GlobalId {
        let variable = &self.tree[id];
        let layout = (self.tree[variable.ty].size, self.tree[variable.ty].alignment);
        if let Some(symbol) = self.static_symbol(id) {
            return self.global(&symbol, Linkage::Imported, layout);
        }
        match &variable.storage {
            Storage::External { symbol } => self.global(symbol, Linkage::Imported, layout),
            _ => self.runtime_global(&format!("console.{}", variable.name), layout),
        }
    }

    pub fn define_variable(&mut self, id: VariableId) {
        let Storage::Static { symbol, initial, exported } = &self.tree[id].storage else { return };
        let may_change = self.tree[id].written || self.plan.boundary.is_reached(symbol, *exported);
        let (linkage, global) = (self.linkage(symbol, *exported), self.variable(id));
        let global = &mut self.module.globals[global];
        global.linkage = linkage;
        global.constant = initial.is_some() && !may_change;
        global.initialiser = initial.as_deref().map(initialiser);
    }

    pub fn linkage(&self, symbol: &str, exported: bool) -> Linkage {
        let visible = exported && self.plan.boundary.is_reached(symbol, exported);
        if visible { Linkage::Exported } else { Linkage::Private }
    }

    /// The one read-only global that holds these bytes.
    pub fn constant(&mut self, bytes: &[u8], alignment: u32) -> GlobalId {
        let id = self.constants.get(bytes).copied().unwrap_or_else(|| {
            let module = &self.tree[self.modules[self.modules.len() - 1]];
            let name = qualified(module, &format!("{}..{}", module.name, self.constants.len()));
            let id = self.global(&name, Linkage::Private, (bytes.len() as u32, 1));
            self.module.globals[id].constant = true;
            self.module.globals[id].initialiser = Some(initialiser(bytes));
            self.constants.insert(bytes.to_vec(), id);
            id
        });
        let global = &mut self.module.globals[id];
        global.alignment = global.alignment.max(alignment);
        id
    }

    pub fn place(&mut self, routine: RoutineId, span: Span) -> PlaceId {
        let location = self.sources.locate(span);
        let library = self.module_of(routine).options.library;
        let (files, places) = (&mut self.module.files, &mut self.module.places);
        let file = *self
            .files
            .entry(location.file)
            .or_insert_with(|| files.push(location.file.to_owned()));
        *self.places.entry((routine, file, location.line)).or_insert_with(|| {
            let routine = Arc::from(self.tree[routine].name.as_str());
            places.push(ir::Place { file, line: location.line, routine, library, caller: None })
        })
    }
}

pub fn integer_type(size: u32) -> ir::Type {
    match size {
        1 => ir::Type::I8,
        2 => ir::Type::I16,
        _ => ir::Type::I32,
    }
}

/// A name as an assembler can read it. No identifier keeps a capital letter, so none has this spelling.
pub fn spelt(name: &str) -> String {
    name.replace('%', "_P")
}

/// The modules whose symbols may be spelt as another's are, or as the library's. A symbol starts
/// with the name of its module or, where there are subprograms, with that of its outermost routine.
fn namesakes(tree: &Tree) -> Vec<ModuleId> {
    let (mut owners, mut namesakes) = (FxHashMap::default(), Vec::new());
    for id in tree.modules().filter(|&id| !tree[id].options.library) {
        let module = &tree[id];
        let stems = if module.options.dialect.has(Extension::Subprograms) {
            let routines = module.routines.iter().map(|&routine| &tree[routine]);
            routines.filter(|it| it.exported && it.body.is_some()).map(|it| &it.name).collect()
        } else {
            vec![&module.name]
        };
        for stem in stems {
            namesakes.extend(stem.starts_with(LIBRARY_PREFIX).then_some(id));
            namesakes.extend(owners.insert(stem, id).into_iter().flat_map(|other| [other, id]));
        }
    }
    namesakes
}

fn qualified(module: &Module, symbol: &str) -> String {
    let prefix = if module.options.library { LIBRARY_PREFIX } else { "" };
    format!("{prefix}{symbol}")
}

/// No global is empty, so that each has an address of its own.
fn initialiser(bytes: &[u8]) -> ir::Initialiser {
    let bytes = if bytes.is_empty() { vec![0] } else { bytes.to_vec() };
    ir::Initialiser { bytes, addresses: Vec::new() }
}
