//! Full checks: telling the library's `shadow` which variables have values, and asking it.
//!
//! Without full checks, nothing here emits anything.

use crosspas_ir::{Condition, Type, Value};

use super::emitter::Emitter;
use super::expression::is_place;
use super::reach::Caution;
use crate::tree::*;

impl Emitter<'_, '_> {
    fn mark(&mut self, name: &str, address: Value, ty: TypeId) {
        if self.full_checks {
            let size = self.size_of(ty);
            self.runtime(name, &[address, size]);
        }
    }

    pub fn mark_defined(&mut self, address: Value, ty: TypeId) {
        self.mark("shadow.define", address, ty);
    }

    pub fn mark_undefined(&mut self, address: Value, ty: TypeId) {
        self.mark("shadow.forget", address, ty);
    }

    /// Marks a variable that is coming into being, or a control variable whose loop has ended.
    pub fn mark_variable(&mut self, id: VariableId) {
        let name = match &self.tree[id].storage {
            Storage::Static { initial: Some(_), .. } => "shadow.define",
            // Assembly does not say when it sets a variable.
            Storage::Static { symbol, .. } if self.plan.boundary.is_named(symbol) => {
                "shadow.define"
            }
            Storage::Static { .. } | Storage::Local | Storage::Console => "shadow.forget",
            _ => return,
        };
        if self.full_checks {
            let address = self.variable_address(id);
            self.mark(name, address, self.tree[id].ty);
        }
    }

    /// Whether a value of the type is defined or undefined as a whole.
    fn is_indivisible(&self, ty: TypeId) -> bool {
        use TypeKind::*;
        matches!(self.tree[ty].kind, Ordinal { .. } | Real | Pointer(_) | Set { .. })
    }

    /// A structure may be copied with components missing.
    fn needs_value(&self, ty: TypeId) -> bool {
        self.full_checks && (self.is_indivisible(ty) || self.tree.capacity(ty).is_some())
    }

    /// Precedes the use of a value.
    pub fn require_defined(&mut self, address: Value, ty: TypeId) {
        if self.needs_value(ty) {
            self.runtime("shadow.require", &[address]);
        }
    }

    /// Precedes that for a place that may be in a buffer variable. If it has no value because the
    /// file has ended, that is the error to report.
    pub fn require_component(&mut self, place: &Expression) {
        if self.needs_value(place.ty) {
            self.require_unended(place);
        }
    }

    fn require_unended(&mut self, place: &Expression) {
        match &place.kind {
            ExpressionKind::Index { array: whole, .. }
            | ExpressionKind::Field { record: whole, .. } => self.require_unended(whole),
            ExpressionKind::Buffer(file) if file.ty != TypeId::TEXT && is_repeatable(file) => {
                let control = self.address(file);
                let (_, element) = self.buffer(control, file.ty);
                let size = self.size_of(element);
                self.runtime("shadow.requirecomponent", &[control, size]);
            }
            _ => {}
        }
    }

    /// Precedes the use of every element in `size` bytes of an array.
    pub fn require_elements(&mut self, address: Value, size: Value, element: TypeId) {
        if self.full_checks && self.is_indivisible(element) {
            let stride = self.size_of(element);
            self.runtime("shadow.requireeach", &[address, size, stride]);
        }
    }

    /// The address of a string that is about to be written or compared.
    pub fn whole_string(&mut self, string: &Expression) -> Value {
        if self.full_checks {
            self.require_unended(string);
        }
        let address = self.stored(string);
        if self.full_checks && is_place(string) {
            let size = self.occupied(string.ty);
            self.require_elements(address, size, TypeId::CHAR);
        }
        address
    }

    /// Copies `size` bytes that hold a value of type `ty`, or elements of that type.
    pub fn copy_value(&mut self, to: Value, from: Value, size: Value, ty: TypeId) {
        self.copy(to, from, size, ty);
        match self.full_checks {
            true if self.is_indivisible(ty) => self.runtime("shadow.define", &[to, size]),
            true => self.runtime("shadow.transfer", &[to, from, size]),
            false => {}
        }
    }

    /// Copies a value parameter, which for a `string` may have come in less room than its type's.
    pub fn copy_parameter(&mut self, to: Value, from: Value, ty: TypeId) {
        let Some(capacity) = self.tree.capacity(ty) else {
            let size = self.size_of(ty);
            return self.copy_value(to, from, size, ty);
        };
        let capacity = self.integer(Type::I8, capacity.into());
        self.runtime("strings.assign", &[to, capacity, from]);
        self.mark_defined(to, ty);
    }

    pub fn store_value(
        &mut self,
        address: Value,
        value: Value,
        ty: TypeId,
        caution: impl Into<Caution>,
    ) {
        self.store(address, value, caution);
        self.mark_defined(address, ty);
    }

    /// Precedes an operation that changes a file and its buffer variable.
    pub fn before_file_change(&mut self, control: Value, file: TypeId, putting: bool) {
        if self.full_checks {
            let (buffer, element) = self.buffer(control, file);
            let size = self.size_of(element);
            self.require_unreferenced(buffer, size);
            if putting && self.tree[element].size != 0 {
                self.runtime("shadow.requiresome", &[buffer, size]);
            }
        }
    }

    /// Says what an operation has left in the buffer variable. That of a text file being read
    /// counts as defined, since finding its end would make reading eager.
    pub fn after_file_change(&mut self, control: Value, file: TypeId, reading: bool) {
        if !self.full_checks {
            return;
        }
        let (buffer, element) = self.buffer(control, file);
        self.mark(if reading { "shadow.define" } else { "shadow.forget" }, buffer, element);
        if reading && file != TypeId::TEXT && !self.dialect.fetches_late {
            let ended = self.runtime_value("records.atend", &[control], Type::I8);
            let ended = self.test_with(Condition::NotEqual, ended, 0);
            self.when(ended, |this| this.mark_undefined(buffer, element));
        }
    }
}

/// Whether evaluating it one more time is sure to change nothing.
fn is_repeatable(expression: &Expression) -> bool {
    use ExpressionKind::*;
    match &expression.kind {
        Constant(_) | Variable(_) => true,
        Field { record: inner, .. } | Dereference(inner) => is_repeatable(inner),
        Index { array, index } => is_repeatable(array) && is_repeatable(index),
        _ => false,
    }
}
