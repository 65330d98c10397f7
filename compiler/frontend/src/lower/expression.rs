//! The values of expressions: the choice among their kinds, loads and conversions.

use crosspas_ir::{self as ir, Op, Type, Value};

use super::emitter::Emitter;
use super::number::{Number, all};
use super::reach::Caution;
use crate::tree::*;

pub fn is_place(expression: &Expression) -> bool {
    use ExpressionKind::*;
    matches!(
        expression.kind,
        Variable(_) | Index { .. } | Field { .. } | Dereference(_) | Memory(_) | Buffer(_)
    )
}

impl Emitter<'_, '_> {
    /// The value of a scalar expression, or the address of that of a structured one.
    pub fn value(&mut self, expression: &Expression) -> Value {
        match self.tree[expression.ty].kind {
            TypeKind::Ordinal { .. } => self.number(expression).value,
            TypeKind::Real => self.real(expression),
            TypeKind::Pointer(_) => self.pointer(expression),
            TypeKind::Set { .. } => self.set(expression, None),
            _ => self.stored(expression),
        }
    }

    /// The value of a place or a call; for a structure, its address in ordinary memory.
    pub fn stored(&mut self, expression: &Expression) -> Value {
        self.require_component(expression);
        if let Some(cell) = self.cell(expression) {
            return self.load_cell(&cell, expression.ty, self.plan.aliasing.caution(expression));
        }
        let address = self.address(expression);
        if !is_place(expression) {
            return address;
        }
        let reach = self.plan.aliasing.reach(expression);
        if !reach.is_outside {
            self.require_defined(address, expression.ty);
            self.require_all_variants(expression, address);
        }
        let Some(ty) = self.symbols.scalar_type(expression.ty) else {
            return self.readable(expression, address);
        };
        let value = self.load(address, ty, reach.caution);
        if reach.caution == Caution::Typed && !self.distrusts(expression.ty) {
            self.declare_range(value, expression.ty);
        }
        if let ExpressionKind::Variable(variable) = expression.kind {
            self.name(value, variable);
        }
        value
    }

    /// The value, for a variable of type `ty`. An array of char may have less room or looser alignment
    /// than another of its length, and is then copied.
    pub fn value_for(&mut self, expression: &Expression, ty: TypeId) -> Value {
        let (value, own, wanted) =
            (self.value(expression), &self.tree[expression.ty], &self.tree[ty]);
        let suits = own.size >= wanted.size && own.alignment >= wanted.alignment;
        if suits || own.role != Role::Plain || !matches!(own.kind, TypeKind::Array { .. }) {
            return value;
        }
        let (copy, size) = (self.temporary_for(ty), self.occupied(expression.ty));
        self.copy_value(copy, value, size, expression.ty);
        copy
    }

    pub fn number(&mut self, expression: &Expression) -> Number {
        if let Some(number) = self.operation(expression) {
            return number;
        }
        let ty = expression.ty;
        let boolean = self.tree.class(ty) == Some(OrdinalClass::Boolean);
        match &expression.kind {
            ExpressionKind::Constant(Constant::Ordinal(number)) => {
                self.constant_number(self.ordinal_type(ty), *number)
            }
            ExpressionKind::Variable(variable) if self.counters.contains_key(variable) => {
                self.counters[variable]
            }
            ExpressionKind::Compare { .. } | ExpressionKind::In { .. } => self.truth(expression),
            ExpressionKind::Unary { .. } | ExpressionKind::Binary { .. } if boolean => {
                self.truth(expression)
            }
            ExpressionKind::Unary { operand, .. } => {
                let operand = self.number(operand);
                self.at(expression.span);
                self.complement(operand, ty)
            }
            ExpressionKind::Convert { conversion, operand } => {
                let operand = self.number_or_pointer(operand);
                self.at(expression.span);
                match conversion {
                    Conversion::Ordinal => self.fit(operand, ty, self.range_fault(ty)),
                    _ => self.cast(operand, ty),
                }
            }
            ExpressionKind::Standard { function, argument } => {
                self.ordinal_function(*function, argument, expression)
            }
            _ => {
                let value = self.stored(expression);
                let trusted =
                    self.plan.aliasing.caution(expression) == Caution::Typed && !self.distrusts(ty);
                Number {
                    value,
                    bounds: if trusted { self.held(ty) } else { self.representable(ty) },
                }
            }
        }
    }

    fn number_or_pointer(&mut self, operand: &Expression) -> Number {
        if self.tree.bounds(operand.ty).is_some() {
            return self.exact(operand);
        }
        let ty = self.tree.target.address_type();
        let pointer = self.pointer(operand);
        let value = self.convert(ir::Conversion::Reinterpret, pointer, ty);
        Number { value, bounds: all(ty, ir::Signedness::Unsigned) }
    }

    fn ordinal_function(
        &mut self,
        function: StandardFunction,
        argument: &Expression,
        call: &Expression,
    ) -> Number {
        match function {
            StandardFunction::Trunc | StandardFunction::Round => {
                let real = self.real(argument);
                self.at(call.span);
                self.whole_part(real, function == StandardFunction::Round, call.ty)
            }
            _ => {
                let value = self.file_function(function, argument, call);
                Number { value, bounds: self.bounds(call.ty) }
            }
        }
    }

    fn pointer(&mut self, expression: &Expression) -> Value {
        let address_type = self.tree.target.address_type();
        match &expression.kind {
            ExpressionKind::Constant(Constant::Ordinal(address)) => self.fixed_address(*address),
            ExpressionKind::Constant(_) => self.fixed_address(0),
            ExpressionKind::Address(place) => self.address(place),
            ExpressionKind::Entry(routine) => {
                let function = self.symbols.entry(*routine);
                self.body.constant(Op::Function(function), Type::Address)
            }
            ExpressionKind::Offset { pointer, bytes } => {
                let (pointer, bytes) = (self.pointer(pointer), self.exact(bytes));
                let bytes = self.resize(bytes, address_type);
                self.emit(Op::Offset(pointer, bytes), Type::Address)
            }
            ExpressionKind::Convert { operand, .. } if self.tree.bounds(operand.ty).is_some() => {
                let number = self.exact(operand);
                let address = self.resize(number, address_type);
                match self.body.as_integer(address) {
                    Some(fixed) => self.fixed_address(fixed),
                    None => self.convert(ir::Conversion::Reinterpret, address, Type::Address),
                }
            }
            ExpressionKind::Convert { operand, .. } => self.pointer(operand),
            _ => self.stored(expression),
        }
    }
}
