//! The addresses of variables and their components.

use std::sync::Arc;

use crosspas_ir::{
    Access, BinaryOp, Condition, Conversion, Fault, Linkage, Op, Signedness, SlotData, Test, Type,
    Value,
};

use super::emitter::Emitter;
use super::frame::{Home, Resident};
use super::number::{Number, all};
use super::probe::Tested;
use crate::tree::*;

impl Emitter<'_, '_> {
    /// The address of a place, or of memory that holds the value of a structured expression.
    pub fn address(&mut self, expression: &Expression) -> Value {
        match &expression.kind {
            ExpressionKind::Variable(variable) => self.variable_address(*variable),
            ExpressionKind::Index { array, index } => {
                let base = self.address(array);
                let index = self.exact(index);
                self.at(expression.span);
                if self.tree[array.ty].role == Role::String {
                    self.require_character(array, base, index);
                }
                let index = self.within_argument(array, base, index);
                self.element_address(base, array.ty, index)
            }
            ExpressionKind::Field { record, field } => {
                let base = self.address(record);
                self.require_active(record, base, *field);
                self.offset(base, self.tree[*field].offset)
            }
            ExpressionKind::Dereference(pointer) => {
                let address = self.non_nil(pointer);
                self.require_alive(pointer, address);
                address
            }
            ExpressionKind::Memory(pointer) => self.value(pointer),
            ExpressionKind::Library(call) => {
                self.library(call, Some(expression.ty), expression.span)
            }
            ExpressionKind::Buffer(file) => self.buffer_address(file),
            ExpressionKind::Constant(Constant::String(text)) => {
                let crate::tree::Type { size, alignment, .. } = self.tree[expression.ty];
                let mut bytes = text.to_vec();
                bytes.resize(text.len().max(size as usize), 0);
                let address = self.constant_address(&bytes, alignment);
                self.mark_defined(address, expression.ty);
                address
            }
            ExpressionKind::Call(call) => self.call(call, expression.span),
            _ => self.set(expression, None),
        }
    }

    /// In some dialects, checks that a `string` has a character at this index.
    fn require_character(&mut self, place: &Expression, string: Value, index: Number) {
        if self.dialect.checks_string_indices && self.checks.range {
            let index = self.confine(index, Bounds::new(1, u8::MAX.into()), Fault::Index);
            let value = self.load(string, Type::I8, self.plan.aliasing.caution(place).untyped());
            let length = Number { value, bounds: self.bounds(TypeId::BYTE) };
            let first = self.constant_number(Type::I8, 1);
            self.probe_between(Tested::Integer, index, first, length);
            let inside = self.at_most(index, length);
            self.check(inside, Fault::Index);
        }
    }

    /// A `string` parameter that is read where the caller keeps it may have no room past its length.
    /// A character there has no value, so the length is read in its place.
    fn within_argument(&mut self, array: &Expression, string: Value, index: Number) -> Number {
        let Some(capacity) = self.borrowed_capacity(array) else { return index };
        let index = self.confine(index, Bounds::new(0, capacity.into()), Fault::Index);
        let index = self.cast(index, TypeId::BYTE);
        let length = self.load(string, Type::I8, Access::Typed);
        let beyond = Test::new(Condition::Greater(Signedness::Unsigned), index.value, length);
        let value = self.unless(index.value, beyond, |this| this.integer(Type::I8, 0));
        Number { value, bounds: Bounds::new(0, index.bounds.high) }
    }

    /// The declared capacity of a `string` parameter whose argument may have less.
    fn borrowed_capacity(&self, string: &Expression) -> Option<u8> {
        let ExpressionKind::Variable(variable) = string.kind else { return None };
        let is_parameter = self.tree[self.routine].result != Some(variable);
        self.tree
            .capacity(string.ty)
            .filter(|_| is_parameter && self.borrowed.contains_key(&variable))
    }

    pub fn non_nil(&mut self, pointer: &Expression) -> Value {
        let address = self.value(pointer);
        if self.checks.other {
            self.at(pointer.span);
            let test = self.test_with(Condition::NotEqual, address, 0);
            self.check(test, Fault::Nil);
        }
        address
    }

    pub fn variable_address(&mut self, variable: VariableId) -> Value {
        match self.tree[variable].storage {
            Storage::Local => match self.borrowed.get(&variable) {
                Some(&address) => address,
                None => self.home(Resident::Variable(variable)),
            },
            Storage::Reference => {
                let home = self.home(Resident::Variable(variable));
                let address = self.load(home, Type::Address, Access::Typed);
                self.name(address, variable);
                address
            }
            Storage::Absolute(address) => self.fixed_address(address.into()),
            _ => {
                let global = self.symbols.variable(variable);
                let address = self.global_address(global);
                if let Storage::External { .. } = self.tree[variable].storage {
                    self.mark_defined(address, self.tree[variable].ty);
                }
                address
            }
        }
    }

    pub fn name(&mut self, value: Value, variable: VariableId) {
        self.body[value].name = Some(Arc::from(self.tree[variable].name.as_str()));
    }

    /// Where the current activation, or one that encloses it, keeps something.
    pub fn home(&mut self, resident: Resident) -> Value {
        let tree = self.tree;
        let owner = resident.owner(tree).unwrap_or(self.routine);
        let name = || match resident {
            Resident::Variable(variable) => tree[variable].name.as_str(),
            Resident::Label(label) => &tree[label].name,
            Resident::Link(_) => "link",
        };
        let (size, alignment) = resident.layout(tree);
        match self.plan.frames.home(resident) {
            Home::Slot => {
                let slot = *self.slots.entry(resident).or_insert_with(|| {
                    let watched = match resident {
                        Resident::Variable(variable) => {
                            self.symbols.debugging.slot_name(Some(variable))
                        }
                        _ => None,
                    };
                    let name = watched.map_or_else(|| name().into(), Arc::from);
                    self.body.slots.push(SlotData { name: Some(name), size, alignment })
                });
                self.slot_address(slot)
            }
            Home::Global => {
                let symbol = self.symbols.local_symbol(owner, resident);
                let global = self.symbols.global(&symbol, Linkage::Private, (size, alignment));
                self.symbols.module.globals[global].local = !self.plan.called_back.contains(&owner);
                self.global_address(global)
            }
            Home::Record { offset } => {
                let record = self.record_of(owner);
                self.offset(record, offset)
            }
        }
    }

    /// The record of the current routine or of one that encloses it.
    pub fn record_of(&mut self, owner: RoutineId) -> Value {
        let frames = &self.plan.frames;
        let Some(host) = frames.link(self.tree, self.routine).filter(|_| owner != self.routine)
        else {
            return self.record.expect("the plan gives an owner its record");
        };
        let mut record = self.link.expect("the plan gives this routine a link");
        let hosts = std::iter::successors(Some(host), |&inner| frames.link(self.tree, inner));
        for host in hosts.take_while(|&host| host != owner).collect::<Vec<_>>() {
            if let Home::Record { offset } = frames.home(Resident::Link(host)) {
                let link = self.offset(record, offset);
                record = self.load(link, Type::Address, Access::Typed);
            }
        }
        record
    }

    /// The size in bytes of a value of any type, conformant arrays included.
    pub fn size_of(&mut self, ty: TypeId) -> Value {
        let TypeKind::ConformantArray { low, high, element, .. } = self.tree[ty].kind else {
            return self.size(self.tree[ty].size);
        };
        let (low, high) = (self.bound(low), self.bound(high));
        let last = self.distance(low, high);
        let count = self.binary_with(BinaryOp::Add, last, 1);
        self.scaled(count, element)
    }

    /// The bytes that the elements of an array take, without any padding after them.
    pub fn occupied(&mut self, array: TypeId) -> Value {
        match self.tree.element_count(array).filter(|_| self.tree[array].element_bits.is_none()) {
            Some(count) => self.size(count as u32 * self.tree[self.component(array)].size),
            None => self.size_of(array),
        }
    }

    pub fn bound(&mut self, variable: VariableId) -> Number {
        let ty = self.tree[variable].ty;
        let address = self.variable_address(variable);
        let value = self.load(address, self.ordinal_type(ty), Access::Typed);
        self.declare_range(value, ty);
        self.name(value, variable);
        Number { value, bounds: self.bounds(ty) }
    }

    /// `to - from`, as wide as an address.
    pub fn distance(&mut self, from: Number, to: Number) -> Value {
        let ty = self.tree.target.address_type();
        let (from, to) = (self.resize(from, ty), self.resize(to, ty));
        self.binary(BinaryOp::Subtract, to, from)
    }

    fn scaled(&mut self, count: Value, element: TypeId) -> Value {
        let size = self.size_of(element);
        match self.body.as_integer(size) {
            Some(1) => count,
            _ => self.binary(BinaryOp::Multiply, count, size),
        }
    }

    pub fn element_address(&mut self, base: Value, array: TypeId, index: Number) -> Value {
        match self.tree[array].kind {
            TypeKind::ConformantArray { index: index_type, low, high, element } => {
                let index = self.fit(index, index_type, Fault::Index);
                let low = self.bound(low);
                if self.checks.range {
                    let high = self.bound(high);
                    self.probe_between(Tested::ordinal(self.is_char(index_type)), index, low, high);
                    let at_most = Condition::LessOrEqual(self.signedness(index_type));
                    self.check(Test::new(at_most, low.value, index.value), Fault::Index);
                    self.check(Test::new(at_most, index.value, high.value), Fault::Index);
                }
                let position = self.distance(low, index);
                let bytes = self.scaled(position, element);
                self.emit(Op::Offset(base, bytes), Type::Address)
            }
            TypeKind::Array { index: index_type, element } => {
                let bounds = self.bounds(index_type);
                let size = i64::from(self.tree[element].size);
                let confined = self.confine_to(index, index_type, Fault::Index);
                match self.known(index) {
                    Some(index) => self.offset(base, (index - bounds.low) * size),
                    None => self.indexed(base, confined, bounds.low, size),
                }
            }
            _ => unreachable!("only arrays are indexed"),
        }
    }

    /// `base + (index - low) * size`. The lower bound goes into the base, where it costs nothing,
    /// unless taking it from the index makes the offset fit a byte.
    pub fn indexed(&mut self, base: Value, index: Number, low: i64, size: i64) -> Value {
        let target = self.tree.target;
        let bytes = |origin: i64| {
            Bounds::new((index.bounds.low - origin) * size, (index.bounds.high - origin) * size)
        };
        let (byte, word) =
            (all(Type::I8, Signedness::Unsigned), all(Type::I16, Signedness::Signed));
        let narrows = !byte.covers(bytes(0)) && byte.covers(bytes(low));
        let far = !word.contains(low * size);
        let origin = if far || narrows && target.prefers_byte_index { low } else { 0 };

        let ty = if word.covers(bytes(origin)) { Type::I16 } else { target.address_type() };
        let mut offset = self.resize(index, ty);
        if origin != 0 {
            offset = self.binary_with(BinaryOp::Subtract, offset, origin);
        }
        if size != 1 {
            offset = self.binary_with(BinaryOp::Multiply, offset, size);
        }
        if ty != target.address_type() {
            let widen = Conversion::Extend(Signedness::Signed);
            offset = self.convert(widen, offset, target.address_type());
        }
        let base = self.offset(base, (origin - low) * size);
        self.emit(Op::Offset(base, offset), Type::Address)
    }
}
