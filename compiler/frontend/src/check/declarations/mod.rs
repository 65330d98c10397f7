//! Blocks, and the declarations of constants, types and variables.

mod conventions;
mod denoters;
mod headings;
mod initial;
mod modules;
mod records;
mod routines;

pub use headings::{Mode, Section};
pub use modules::{GLOBALS, Unit};
pub use records::VariantPart;

use super::Checker;
use super::scope::Symbol;
use crate::Mistake;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, Declaration, Identifier, Placement, TypeDefinition};
use crate::tree::*;

impl Checker<'_> {
    pub fn declarations(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            match declaration {
                Declaration::Labels(labels) => {
                    labels.iter().for_each(|&label| self.declare_label(label))
                }
                Declaration::Constant { name, ty: None, value } => {
                    let symbol =
                        self.constant(value).map(|(value, ty)| Symbol::Constant(value, ty));
                    self.name_bits(*name, value);
                    self.declare(*name, symbol.unwrap_or(Symbol::Error));
                }
                Declaration::Constant { name, ty: Some(ty), value } => {
                    self.typed_constant(*name, ty, value)
                }
                Declaration::Types(definitions) => self.type_part(definitions),
                Declaration::Variables { names, ty, placement, is_volatile } => {
                    let is_volatile = *is_volatile || self.denotes_volatile(ty);
                    let ty = self.type_denoter(ty);
                    for (name, own) in names {
                        let placement = own.as_ref().or(placement.as_ref());
                        self.declare_variable(*name, ty, placement, is_volatile);
                    }
                }
                Declaration::Value(name, value) => self.initial_value(*name, value),
                Declaration::ExternalName(file, name) => self.external_name(*file, name),
                Declaration::Routine(routine) => self.routine(&routine.0, &routine.1),
            }
        }
    }

    /// Checks the statements of the current block, whose declarations are done, and leaves it.
    pub fn finish_block(&mut self, block: &syntax::Block) {
        self.report_missing_blocks();
        let routine = self.current();
        let mut body = self.body(&block.body);
        self.prefix_entry(&mut body);
        self.tree[routine].body = Some(body);
        self.tree[routine].end = block.end;
        self.check_labels();
        self.place_exit();
        let bindings = self.scopes.close();
        self.report_usage(&bindings);
        self.blocks.pop();
    }

    fn type_part(&mut self, definitions: &[TypeDefinition]) {
        self.pointers = Some(Vec::new());
        for TypeDefinition { name, ty: denoter, is_volatile } in definitions {
            if *is_volatile || self.denotes_volatile(denoter) {
                self.environment.volatile_types.insert(name.span);
            }
            let ty = self.type_denoter(denoter);
            self.tree[ty].name.get_or_insert_with(|| self.sources.text(name.span).to_owned());
            self.declare(*name, Symbol::Type(ty));
        }
        for (pointer, target) in self.pointers.take().unwrap_or_default() {
            self.point(pointer, target);
            self.report.refine(target.span, Mistake::UndeclaredTarget);
        }
    }

    fn typed_constant(&mut self, name: Identifier, ty: &syntax::Type, value: &syntax::Expression) {
        let (is_volatile, ty) = (self.denotes_volatile(ty), self.type_denoter(ty));
        let initial = Some(self.initial_bytes(ty, value));
        let storage =
            Storage::Static { symbol: self.symbol_for(name), initial, exported: self.in_interface };
        let variable = self.new_variable(name, ty, storage);
        self.tree.set_volatile(Holder::Variable(variable), is_volatile);
        self.variables.push(variable);
        self.declare(name, Symbol::Variable(variable));
    }

    fn declare_variable(
        &mut self,
        name: Identifier,
        ty: TypeId,
        placement: Option<&Placement>,
        is_volatile: bool,
    ) {
        let storage = match placement {
            Some(Placement::Absolute(address)) => {
                Storage::Absolute(self.absolute_address(address, ty))
            }
            Some(Placement::External(external)) => {
                Storage::External { symbol: self.external_symbol(name, external) }
            }
            None if self.owner().is_some() => Storage::Local,
            None => Storage::Static {
                symbol: self.symbol_for(name),
                initial: None,
                exported: self.in_interface,
            },
        };
        let variable = self.new_variable(name, ty, storage);
        self.tree.set_volatile(Holder::Variable(variable), is_volatile);
        if let Storage::Absolute(_) = self.tree[variable].storage {
            self.absolute_variables.push(variable);
        }
        if self.is_shared() {
            self.shared_variables.push(variable);
        }
        if self.report.enforces(Restriction::FieldsLikeVariables)
            && self.environment.fields.keys().any(|&(_, field)| field == name.name)
        {
            self.report.restrict(Restriction::FieldsLikeVariables, name.span);
        }
        if placement.is_none() {
            match self.owner() {
                Some(owner) => self.add_local(owner, variable),
                None => self.variables.push(variable),
            }
            self.allow_control(variable);
            let is_set_elsewhere = is_volatile || self.in_interface || self.is_shared();
            if !is_set_elsewhere && !self.tree[ty].contains_file {
                self.note_unset(variable);
            }
        }
        self.declare(name, Symbol::Variable(variable));
    }

    pub fn new_variable(&mut self, name: Identifier, ty: TypeId, storage: Storage) -> VariableId {
        self.tree.add(Variable::new(self.environment.names.text(name.name), name.span, ty, storage))
    }

    pub fn add_local(&mut self, owner: RoutineId, variable: VariableId) {
        self.tree[variable].owner = Some(owner);
        self.tree[owner].locals.push(variable);
    }

    /// The symbol of something declared in the current block.
    pub fn symbol_for(&self, name: Identifier) -> String {
        format!("{}.{}", self.tree[self.current()].symbol, self.text(name.name))
    }

    pub fn external_symbol(&mut self, name: Identifier, external: &syntax::External) -> String {
        match &external.symbol {
            Some(expression) => self.symbol_named(expression),
            None if external.is_c => self.sources.text(name.span).to_owned(),
            None if self.has(Extension::StackConvention) => self.linker_name(self.text(name.name)),
            None => self.text(name.name).to_owned(),
        }
    }

    pub fn symbol_named(&mut self, expression: &syntax::Expression) -> String {
        let bytes = match self.constant(expression) {
            Some((Constant::String(bytes), _)) => bytes.to_vec(),
            Some((Constant::Ordinal(code), TypeId::CHAR)) => vec![code as u8],
            Some(_) => Vec::new(),
            None => return String::new(),
        };
        let starts_well =
            bytes.first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'_');
        if !starts_well
            || !bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(byte))
        {
            let message = "a symbol is a string of letters, digits, `_` and `.` \
                that starts with a letter or `_`";
            self.report.error(expression.span, message);
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// A negative address counts down from the top of memory.
    fn absolute_address(&mut self, expression: &syntax::Expression, ty: TypeId) -> u32 {
        // A literal address need not be an `integer`.
        let value = match expression.kind {
            syntax::ExpressionKind::Integer(value) => Some(value.into()),
            _ => self.ordinal_constant(expression, TypeId::LONGINT),
        };
        let Some(value) = value else { return 0 };
        let top = self.ordinal_bounds(self.address_type()).high;
        let address = value & top;
        if !Bounds::new(-top, top).contains(value)
            || address + i64::from(self.tree[ty].size) > top + 1
        {
            let message = "the variable would lie outside the target's address space";
            self.report.error(expression.span, message);
        } else if address % i64::from(self.tree[ty].alignment) != 0 {
            let message = "on this target a variable of this type needs an even address";
            self.report.error(expression.span, message);
        }
        address as u32
    }
}
