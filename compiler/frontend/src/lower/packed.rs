//! The components of packed variables that share a byte or a word with others.

use crosspas_ir::{BinaryOp, Condition, Fault, Op, Signedness, Test, Type, UnaryOp, Value};

use super::emitter::Emitter;
use super::number::{Number, all};
use super::reach::Caution;
use super::symbols::integer_type;
use crate::tree::*;

/// Some of the bits of the byte or word at an address, which has the type of none of its cells.
pub struct Cell {
    address: Value,
    container: Type,
    /// How many bits lie below it, as an `I8`.
    shift: Value,
    width: u32,
}

impl Emitter<'_, '_> {
    /// The cell of a place that lies in bits. For any other, this emits nothing.
    pub fn cell(&mut self, place: &Expression) -> Option<Cell> {
        match &place.kind {
            ExpressionKind::Field { record, field } if self.tree[*field].bits.is_some() => {
                let base = self.address(record);
                self.require_active(record, base, *field);
                self.field_cell(base, *field)
            }
            ExpressionKind::Index { array, index } => {
                let width = self.tree[array.ty].element_bits?;
                let (base, index) = (self.address(array), self.exact(index));
                self.at(place.span);
                let position = self.position(array.ty, index);
                Some(self.element_cell(base, position, width))
            }
            _ => None,
        }
    }

    pub fn field_cell(&mut self, record: Value, field: FieldId) -> Option<Cell> {
        let Bits { container_bytes, shift, width } = self.tree[field].bits?;
        let address = self.offset(record, self.tree[field].offset);
        let shift = self.integer(Type::I8, shift.into());
        Some(Cell { address, container: integer_type(container_bytes), shift, width })
    }

    /// How many elements come before the one with this index.
    fn position(&mut self, array: TypeId, index: Number) -> Number {
        let TypeKind::Array { index: index_type, .. } = self.tree[array].kind else {
            unreachable!("no conformant array lies in bits")
        };
        let low = self.bounds(index_type).low;
        let index = self.confine_to(index, index_type, Fault::Index);
        let bounds = Bounds::new(index.bounds.low - low, index.bounds.high - low);
        let holds = |ty: &Type| all(*ty, Signedness::Unsigned).covers(bounds);
        let ty = [Type::I8, Type::I16].into_iter().find(holds).unwrap_or(Type::I32);
        let value = self.resize(index, ty);
        Number { value: self.binary_with(BinaryOp::Subtract, value, low), bounds }
    }

    fn element_cell(&mut self, array: Value, position: Number, width: u32) -> Cell {
        let (in_byte, down) = (i64::from(8 / width), BinaryOp::ShiftRight(Signedness::Unsigned));
        let value = self.binary_with(down, position.value, in_byte.ilog2().into());
        let bounds = Bounds::new(position.bounds.low / in_byte, position.bounds.high / in_byte);
        let address = self.indexed(array, Number { value, bounds }, 0, 1);
        let low_bits = self.resize(position, Type::I8);
        let within = self.binary_with(BinaryOp::And, low_bits, in_byte - 1);
        let shift = self.binary_with(BinaryOp::ShiftLeft, within, width.ilog2().into());
        Cell { address, container: Type::I8, shift, width }
    }

    /// Gives a value of the ordinal type `ty`.
    pub fn load_cell(&mut self, cell: &Cell, ty: TypeId, caution: Caution) -> Value {
        if !caution.is_volatile() {
            self.require_defined(cell.address, ty);
        }
        let whole = self.load(cell.address, cell.container, caution.untyped());
        let lowered = self.binary(BinaryOp::ShiftRight(Signedness::Unsigned), whole, cell.shift);
        let mut value = self.binary_with(BinaryOp::And, lowered, (1 << cell.width) - 1);
        if self.tree.is_signed(ty) {
            let sign = 1 << (cell.width - 1);
            value = self.binary_with(BinaryOp::Xor, value, sign);
            value = self.binary_with(BinaryOp::Subtract, value, sign);
        }
        let bounds = all(cell.container, self.signedness(ty));
        self.resize(Number { value, bounds }, self.ordinal_type(ty))
    }

    pub fn store_cell(&mut self, cell: &Cell, value: Value, ty: TypeId, caution: Caution) {
        let value = self.resize(Number { value, bounds: self.representable(ty) }, cell.container);
        let ones = self.integer(cell.container, (1 << cell.width) - 1);
        let own = self.binary(BinaryOp::And, value, ones);
        let [own, ones] =
            [own, ones].map(|bits| self.binary(BinaryOp::ShiftLeft, bits, cell.shift));
        let others = self.emit(Op::Unary(UnaryOp::Not, ones), cell.container);
        // The container may never have been set. The optimiser takes such a value for whatever suits
        // each use, and so might drop the mask; it assumes nothing of a volatile one.
        let old = self.load(cell.address, cell.container, caution.max(Caution::Loose));
        let kept = self.binary(BinaryOp::And, old, others);
        let new = self.binary(BinaryOp::Or, kept, own);
        let container = if cell.container == Type::I8 { TypeId::BYTE } else { TypeId::WORD };
        self.store_value(cell.address, new, container, caution.untyped());
    }

    /// Copies `count` ordinals one by one, between unpacked elements of type `element` at `loose` and
    /// an array at `tight` that gives them less room.
    pub fn transfer_each(
        &mut self,
        (loose, element): (Value, TypeId),
        (tight, array): (Value, TypeId),
        count: Value,
        pack: bool,
    ) {
        let (again, done) = (self.new_block(), self.new_block());
        let value = self.body.add_parameter(again, self.type_of(count));
        let zero = self.size(0);
        self.enter(again, &[zero]);
        let last = self.tree.element_count(array).map_or(u16::MAX.into(), |all| all as i64 - 1);
        let position = Number { value, bounds: Bounds::new(0, last) };
        let address = self.indexed(loose, position, 0, self.tree[element].size.into());
        let cell = match self.tree[array].element_bits {
            Some(width) => self.element_cell(tight, position, width),
            None => {
                let address = self.emit(Op::Offset(tight, value), Type::Address);
                Cell { address, container: Type::I8, shift: self.integer(Type::I8, 0), width: 8 }
            }
        };
        if pack {
            self.require_defined(address, element);
            let ordinal = self.load(address, self.ordinal_type(element), Caution::Untyped);
            self.store_cell(&cell, ordinal, element, Caution::Untyped);
        } else {
            let ordinal = self.load_cell(&cell, element, Caution::Untyped);
            self.store_value(address, ordinal, element, Caution::Untyped);
        }
        let next = self.binary_with(BinaryOp::Add, value, 1);
        self.jump_if(Test::new(Condition::Equal, next, count), done);
        self.jump(again, &[next]);
        self.switch_to(done);
    }
}
