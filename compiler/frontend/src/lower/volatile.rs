//! Structures in volatile memory, which the IR's copies and the library's routines take for ordinary.

use crosspas_ir::{self as ir, BinaryOp, Condition, Op, Test, Type, Value};

use super::emitter::Emitter;
use super::reach::Caution;
use crate::tree::{Expression, TypeKind};

impl Emitter<'_, '_> {
    fn barrier(&mut self) {
        let name = format!("{}..barrier", self.symbols.symbol(self.routine));
        let function = self.symbols.declare(&name, &ir::Signature::PROCEDURE, false);
        let declared = &mut self.symbols.module.functions[function];
        *declared = ir::Function::barrier(std::mem::take(&mut declared.name));
        self.effect(Op::Call { callee: ir::Callee::Direct(function), arguments: Vec::new() });
    }

    /// Puts what `action` emits between barriers, if any of the places is volatile.
    pub fn fenced<T>(&mut self, places: &[&Expression], action: impl FnOnce(&mut Self) -> T) -> T {
        // Only the library looks inside a file.
        let is_volatile = places.iter().any(|place| {
            !self.tree[place.ty].contains_file && self.plan.aliasing.caution(place).is_volatile()
        });
        if !is_volatile {
            return action(self);
        }
        self.barrier();
        let result = action(self);
        self.barrier();
        result
    }

    /// Where ordinary loads can read the structure that is at `address`.
    pub fn readable(&mut self, place: &Expression, address: Value) -> Value {
        let reach = self.plan.aliasing.reach(place);
        if !reach.caution.is_volatile() {
            return address;
        }
        // A conformant array has no size for a copy.
        if reach.suits_blocks() || self.tree[place.ty].size == 0 {
            self.barrier();
            return address;
        }
        let (copy, size) = (self.temporary_for(place.ty), self.size_of(place.ty));
        self.copy_volatile((copy, Caution::Untyped), (address, reach.caution), size);
        copy
    }

    /// Assigns the structure at `from`, which is the value of `source`, to a place at `to`.
    pub fn assign_structure(
        &mut self,
        (place, to): (&Expression, Value),
        (source, from): (&Expression, Value),
    ) {
        let (reach, size) = (self.plan.aliasing.reach(place), self.size_of(place.ty));
        // Any other source has been copied to ordinary memory if it had to be.
        let reading = match self.tree[source.ty].kind {
            TypeKind::ConformantArray { .. } => self.plan.aliasing.caution(source).untyped(),
            _ => Caution::Untyped,
        };
        if reading.is_exact() || reach.caution.is_volatile() && !reach.suits_blocks() {
            self.copy_volatile((to, reach.caution.untyped()), (from, reading), size);
        } else {
            self.fenced(&[place], |this| this.copy_value(to, from, size, place.ty));
        }
    }

    /// Copies each byte exactly once, in rising order.
    fn copy_volatile(&mut self, to: (Value, Caution), from: (Value, Caution), size: Value) {
        let (again, done) = (self.new_block(), self.new_block());
        let offset = self.body.add_parameter(again, self.type_of(size));
        let zero = self.size(0);
        if self.body.as_integer(size).is_none_or(|bytes| bytes == 0) {
            self.jump_if(Test::new(Condition::Equal, size, zero), done);
        }
        self.enter(again, &[zero]);
        let [target, source] =
            [to, from].map(|(base, _)| self.emit(Op::Offset(base, offset), Type::Address));
        let byte = self.load(source, Type::I8, from.1);
        self.store(target, byte, to.1);
        let next = self.binary_with(BinaryOp::Add, offset, 1);
        self.jump_if(Test::new(Condition::Equal, next, size), done);
        self.jump(again, &[next]);
        self.switch_to(done);
        if self.full_checks {
            self.runtime("shadow.define", &[to.0, size]);
        }
    }
}
