//! Turns the operands of an operation into constants, registers and loads made on the spot.

use crosspas_ir::{self as ir, Access, BinaryOp, Conversion, Signedness, Value};

use super::Selector;
use crate::m68000::generate::code::{Address, Area, Constant, Op, Operand, Register, Size, Symbol};

impl Selector<'_> {
    /// The low part of a constant, unless it is an address in the frame.
    pub(super) fn constant(&self, value: Value, size: Size) -> Option<Constant> {
        match self.body[self.origin(value, size).0].op {
            ir::Op::Integer(number) => Some(Constant::number(size.signed(number))),
            ir::Op::Undefined => Some(Constant::number(0)),
            _ if size != Size::Long => None,
            ir::Op::Global(id, bytes) => Some(Constant::from(Symbol::Global(id)).plus(bytes)),
            ir::Op::Function(id) => Some(Symbol::Function(id).into()),
            _ => None,
        }
    }

    pub(super) fn number(&self, value: Value, size: Size) -> Option<i32> {
        self.constant(value, size)?.as_number()
    }

    /// The earliest value that has the same low bytes as `value`, and whether nothing else uses
    /// it or any value in between.
    pub(super) fn origin(&self, mut value: Value, size: Size) -> (Value, bool) {
        let uses = &self.facts.uses;
        let mut private = uses[value] == 1;
        loop {
            let inner = match self.body[value].op {
                ir::Op::Convert(Conversion::Truncate | Conversion::Reinterpret, inner) => inner,
                // If the extension is its operand's one user, the narrow value need not live on.
                ir::Op::Convert(Conversion::Extend(_), inner)
                    if size <= self.size_of(inner) && (private || uses[inner] > 1) =>
                {
                    inner
                }
                ir::Op::Convert(Conversion::Extend(Signedness::Unsigned), inner)
                    if size <= Size::Word && self.facts.kept_as_words[inner] =>
                {
                    inner
                }
                ir::Op::Binary(BinaryOp::And, inner, mask)
                    if private
                        && self.body.as_integer(mask).map(|it| size.signed(it)) == Some(-1) =>
                {
                    inner
                }
                _ => return (value, private),
            };
            private &= uses[inner] == 1;
            value = inner;
        }
    }

    /// The load that gives a value, if the operation in hand can make it instead.
    pub(super) fn foldable_load(&self, value: Value, size: Size) -> Option<Value> {
        let (load, private) = self.origin(value, size);
        let ir::Op::Load { access, .. } = self.body[load].op else { return None };
        let volatile = access == Access::Volatile;
        (private
            && self.registers[load].is_none()
            && self.facts.blocks[load] == Some(self.block)
            && self.facts.epochs[load] + u32::from(volatile) == self.epoch
            && (!volatile || size == self.size_of(load)))
        .then_some(load)
    }

    /// The cheapest operand for the low part of a value. It must be used exactly once.
    pub(super) fn source(&mut self, value: Value, size: Size) -> Operand {
        if let Some(constant) = self.constant(value, size) {
            return constant.into();
        }
        if let Some(load) = self.foldable_load(value, size)
            && let ir::Op::Load { address, .. } = self.body[load].op
        {
            self.absorbed[load] = true;
            return self.memory(load, address, self.size_of(load), size).into();
        }
        self.register(value, size).into()
    }

    /// The same, but `moveq` supplies a small long word: that is quicker and shorter.
    pub(super) fn small_source(&mut self, value: Value, size: Size) -> Operand {
        match self.number(value, size) {
            Some(-128..=-1 | 1..=127) if size == Size::Long => self.register(value, size).into(),
            _ => self.source(value, size),
        }
    }

    /// A register that holds the low part of a value. It must not be changed.
    pub(super) fn register(&mut self, value: Value, size: Size) -> Register {
        let (value, _) = self.origin(value, size);
        if !self.body[value].op.is_constant() {
            return self.ask_for(value, size);
        }
        // Only the whole of a symbol's address can be loaded.
        let size = if self.constant(value, size).is_some() { size } else { Size::Long };
        let is_address = self.body[value].ty == ir::Type::Address && size == Size::Long;
        let register = if is_address { self.pointer() } else { self.temporary(size) };
        self.copy_to(value, size, register);
        register
    }

    pub(super) fn copy_to(&mut self, value: Value, size: Size, to: Register) {
        match self.body[self.origin(value, size).0].op {
            ir::Op::Undefined => self.emit(Op::Undefined, size, Operand::None, to),
            ir::Op::Slot(slot, bytes) if size == Size::Long => {
                self.emit(Op::LoadAddress, size, Address::frame(Area::Slot(slot), bytes), to);
            }
            _ => {
                let source = self.source(value, size);
                self.emit(Op::Move, size, source, to);
            }
        }
    }

    /// The low `size` of the `whole` that a load or a store finds at an address.
    pub(super) fn memory(&mut self, access: Value, at: Value, whole: Size, size: Size) -> Address {
        let address = self.address(at, whole.bytes() - size.bytes());
        Address {
            volatile: self.body[access].op.is_volatile(),
            exact: self.body.is_exact(access),
            ..address
        }
    }
}
