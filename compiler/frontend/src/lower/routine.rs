//! Whole routines and module bodies: what happens on the way in and on the way out.

use crosspas_ir::{self as ir, Access, FunctionId, Linkage, Op, SlotData, Terminator, Type, Value};

use super::emitter::Emitter;
use super::frame::{Home, Resident};
use super::symbols::Symbols;
use crate::tree::*;

pub fn lower_module(symbols: &mut Symbols, module: ModuleId) {
    let module = &symbols.tree[module];
    module.variables.iter().for_each(|&variable| symbols.define_variable(variable));
    module.routines.iter().for_each(|&routine| lower_routine(symbols, routine));
    if has_initialisation(symbols, module) {
        lower_routine(symbols, module.body);
    }
}

/// Whether the body becomes a function. A unit compiled alone has one even if it is empty,
/// since its users cannot tell; the library's units never do.
fn has_initialisation(symbols: &Symbols, module: &Module) -> bool {
    let body = symbols.tree[module.body].body.as_ref().map(|body| &body.kind);
    let empty = matches!(body, Some(StatementKind::Sequence(statements)) if statements.is_empty());
    match module.kind {
        ModuleKind::Program { .. } => true,
        ModuleKind::Subprogram => false,
        ModuleKind::Unit if module.options.library => false,
        ModuleKind::Unit => {
            let is_wanted = symbols.plan.boundary.is_reached(&symbols.symbol(module.body), true);
            !empty || module.options.full_checks || is_wanted
        }
    }
}

/// Adds the units that a module uses, in the order of its `uses` and each after those that it uses.
fn list_units(tree: &Tree, module: &Module, units: &mut Vec<ModuleId>) {
    for &unit in &module.uses {
        if !units.contains(&unit) {
            list_units(tree, &tree[unit], units);
            units.push(unit);
        }
    }
}

fn lower_routine(symbols: &mut Symbols, id: RoutineId) {
    let routine = &symbols.tree[id];
    let Some(body) = &routine.body else { return };
    let module = symbols.module_of(id);
    let function = symbols.function(id);
    symbols.module.functions[function].section = routine.section.clone();
    let mut linkage = symbols.linkage(&symbols.symbol(id), routine.exported || id == module.body);
    if routine.calling == Calling::Interrupt && routine.symbol.starts_with(ir::Module::VECTOR) {
        linkage = Linkage::Exported;
    }
    let mut emitter = Emitter::new(symbols, id, function);
    emitter.prologue();
    emitter.probe_call();
    if id == module.body {
        for &variable in &module.variables {
            emitter.mark_variable(variable);
            emitter.spoil(variable);
        }
    } else {
        emitter.take_over_references();
    }
    if emitter.is_program() {
        linkage = Linkage::Exported;
        emitter.start_program(module);
    }
    emitter.statement(body);
    emitter.epilogue();
    emitter.finish(function, linkage);
}

/// The function that runs the program from one of the plan's endings.
pub fn ending(symbols: &mut Symbols, label: LabelId) -> FunctionId {
    let Label { name, owner, .. } = &symbols.tree[label];
    let name = format!("{}..from.{name}", symbols.tree[*owner].symbol);
    let signature = ir::Signature { parameters: Vec::new(), result: Type::Void };
    let function = symbols.declare(&name, &signature, false);
    if symbols.module.functions[function].body.is_none() {
        let mut emitter = Emitter::new(symbols, *owner, function);
        emitter.statements(emitter.plan.endings[&label]);
        emitter.epilogue();
        emitter.finish(function, Linkage::Private);
    }
    function
}

/// The variables of a routine that are files or contain them.
pub fn local_files(tree: &Tree, routine: RoutineId) -> impl Iterator<Item = VariableId> {
    let has_file = |it: &Variable| it.storage == Storage::Local && tree[it.ty].contains_file;
    tree[routine].locals.iter().copied().filter(move |&local| has_file(&tree[local]))
}

impl Emitter<'_, '_> {
    pub fn is_program(&self) -> bool {
        let module = self.symbols.module_of(self.routine);
        module.body == self.routine && matches!(module.kind, ModuleKind::Program { .. })
    }

    fn prologue(&mut self) {
        let (tree, frames) = (self.tree, &self.plan.frames);
        let routine = &tree[self.routine];
        if let Some(size) = frames.record_size(self.routine) {
            let name = self.symbols.debugging.slot_name(None).unwrap_or_else(|| "frame".into());
            let record =
                SlotData { name: Some(name.into()), size, alignment: tree.target.alignment };
            let slot = self.body.slots.push(record);
            self.record = Some(self.slot_address(slot));
        }
        let mut incoming = self.body.parameters().to_vec().into_iter();
        if frames.link(tree, self.routine).is_some() {
            self.link = incoming.next_back();
        }
        let own_link = Resident::Link(self.routine);
        if let (Some(link), Home::Record { .. }) = (self.link, frames.home(own_link)) {
            let home = self.home(own_link);
            self.store(home, link, Access::Typed);
        }
        if let Some(result) = self.structured_result() {
            let address = incoming.next().filter(|_| self.may_borrow(result));
            self.borrowed.extend(address.map(|address| (result, address)));
        }
        for &parameter in &routine.signature.parameters {
            self.receive(parameter, &mut incoming);
        }
        routine.locals.iter().chain(&routine.result).for_each(|&local| {
            self.forget(local);
            self.mark_variable(local);
            self.spoil(local);
        });
    }

    fn structured_result(&self) -> Option<VariableId> {
        let result = self.tree[self.routine].result;
        result.filter(|&result| self.symbols.scalar_type(self.tree[result].ty).is_none())
    }

    /// A nested routine or a debugger looks for a variable in its home.
    fn may_borrow(&self, variable: VariableId) -> bool {
        matches!(self.plan.frames.home(Resident::Variable(variable)), Home::Slot)
            && !self.keeps_variables()
    }

    fn receive(&mut self, parameter: VariableId, incoming: &mut impl Iterator<Item = Value>) {
        let Variable { ty, storage, .. } = &self.tree[parameter];
        let is_routine = matches!(self.tree[*ty].kind, TypeKind::Routine(_));
        let by_value = *storage != Storage::Reference;
        let structured = by_value && !is_routine && self.symbols.scalar_type(*ty).is_none();
        for (part, value) in (0..=u32::from(is_routine)).zip(incoming) {
            self.name(value, parameter);
            if structured
                && !self.full_checks
                && self.may_borrow(parameter)
                && self.plan.borrows(parameter)
            {
                self.borrowed.insert(parameter, value);
                continue;
            }
            let home = self.home(Resident::Variable(parameter));
            if structured {
                self.copy_parameter(home, value, *ty);
            } else {
                let home = self.offset(home, part * self.tree.target.pointer_bytes);
                self.store(home, value, Access::Typed);
            }
            if by_value {
                self.declare_range(value, *ty);
            }
            if by_value && self.symbols.scalar_type(*ty).is_some() {
                self.mark_defined(home, *ty);
            }
        }
    }

    /// Tells the optimiser that a local kept in a global has no value from an earlier call.
    fn forget(&mut self, local: VariableId) {
        let resident = Resident::Variable(local);
        let scalar = self.symbols.scalar_type(self.tree[local].ty);
        if let (Home::Global, Some(ty)) = (self.plan.frames.home(resident), scalar) {
            let (home, nothing) = (self.home(resident), self.body.constant(Op::Undefined, ty));
            self.store(home, nothing, Access::Typed);
        }
    }

    /// Binds the program's parameters, then initialises its units, each after those that it uses.
    fn start_program(&mut self, program: &Module) {
        if let ModuleKind::Program { files } = &program.kind {
            self.bind_files(files);
        }
        self.mark_variable(VariableId::OUTPUT);
        if self.full_checks {
            let input = self.variable_address(VariableId::INPUT);
            self.mark_defined(input, TypeId::TEXT);
        }
        let mut units = Vec::new();
        list_units(self.tree, program, &mut units);
        for unit in units.into_iter().map(|unit| &self.tree[unit]) {
            if has_initialisation(self.symbols, unit) {
                let callee = ir::Callee::Direct(self.symbols.function(unit.body));
                self.effect(Op::Call { callee, arguments: Vec::new() });
            }
        }
    }

    fn epilogue(&mut self) {
        let routine = &self.tree[self.routine];
        self.at(routine.end);
        self.enter(self.exit, &[]);
        if self.is_program() {
            let success = self.integer(Type::I8, 0);
            self.halt(success);
        } else {
            self.close_local_files();
            let result = routine.result.and_then(|result| self.deliver(result));
            self.terminate(Terminator::Return(result));
        }
        self.unwind();
    }

    /// Gives a scalar result, or leaves a structured one where the caller wants it.
    fn deliver(&mut self, result: VariableId) -> Option<Value> {
        let (address, ty) = (self.variable_address(result), self.tree[result].ty);
        self.require_defined(address, ty);
        let Some(scalar) = self.symbols.scalar_type(ty) else {
            let size = self.size_of(ty);
            self.copy_value(self.body.parameters()[0], address, size, ty);
            return None;
        };
        let value = self.load(address, scalar, Access::Typed);
        self.name(value, result);
        Some(value)
    }

    pub fn close_local_files(&mut self) {
        for local in local_files(self.tree, self.routine) {
            let address = self.variable_address(local);
            self.close_files(address, self.tree[local].ty);
        }
    }
}
