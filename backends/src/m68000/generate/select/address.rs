//! Folds address arithmetic into addressing modes.

use crosspas_ir::{self as ir, BinaryOp, Conversion, Range, Signedness, UnaryOp, Value};

use super::Selector;
use crate::generator::Goal;
use crate::m68000::generate::code::{
    Address, Area, Base, Class, Constant, Op, Operand, Overflow, Register, Size, Variable,
};

/// An address as `base + index + bytes`.
struct Sum {
    base: Value,
    index: Option<Value>,
    bytes: i32,
}

impl Selector<'_> {
    /// A mode that the CPU has, for the address `bytes` on from `value`.
    pub(super) fn address(&mut self, value: Value, bytes: i32) -> Address {
        let sum = self.gather(Sum { base: value, index: None, bytes });
        self.mode(sum)
    }

    /// Computes an address that is wanted in a register.
    pub(super) fn offset(&mut self, value: Value, base: Value, distance: Value) {
        let result = self.ask_for(value, Size::Long);
        let (index, bytes) = self.split_distance(distance);
        let sum = self.gather(Sum { base, index, bytes });
        let adds = match sum.index {
            None => !self.body[sum.base].op.is_constant(),
            Some(_) => sum.bytes == 0 && self.near_base(sum.base, 0).is_none(),
        };
        if !adds {
            let address = self.mode(sum);
            return self.emit(Op::LoadAddress, Size::Long, address, result);
        }
        let start = self.term(sum.base, base, Size::Long);
        self.emit(Op::Move, Size::Long, start, result);
        self.add_bytes(sum.bytes, result);
        if let Some(negated) = sum.index.and_then(|index| self.negated_word(index)) {
            let source = self.register(negated, Size::Word);
            self.emit(Op::Retreat, Size::Long, source, result);
        } else if let Some(index) = sum.index {
            let size = self.index_size(index);
            let op = if size == Size::Word { Op::Advance } else { Op::Add(Overflow::Wraps) };
            let source = self.term(index, distance, size);
            self.emit(op, Size::Long, source, result);
        }
    }

    /// The word that an index is the negative of.
    fn negated_word(&self, index: Value) -> Option<Value> {
        let ir::Op::Unary(UnaryOp::Negate, word) = self.body[self.origin(index, Size::Word).0].op
        else {
            return None;
        };
        let bounds = self.bounds(word, Signedness::Signed);
        let most = i64::from(i16::MAX);
        (self.index_size(index) == Size::Word && bounds.within(Range::new(-most, most)))
            .then_some(word)
    }

    /// A term of a sum. Only one that is the operation's own `operand` may be loaded on the spot:
    /// other sums may share the rest.
    fn term(&mut self, term: Value, operand: Value, size: Size) -> Operand {
        if term == operand { self.source(term, size) } else { self.register(term, size).into() }
    }

    /// Takes into a sum the offsets that its base is made of, as far as that pays.
    fn gather(&self, mut sum: Sum) -> Sum {
        while let ir::Op::Offset(base, distance) = self.body[sum.base].op {
            let (index, bytes) = self.split_distance(distance);
            // The old value of a pointer that a loop steps should die at the step.
            let stepped = self.facts.passed_to[sum.base] == Some(base);
            // A symbol as a displacement costs each use half of what `lea` would cost once.
            let uses =
                if self.goal == Goal::Size { &self.facts.uses } else { &self.facts.local_uses };
            let few_uses = match self.near_base(base, bytes) {
                Some(_) => uses[sum.base] <= 2,
                None => self.facts.uses[sum.base] == 1,
            };
            let pays =
                index.is_none() || sum.index.is_none() && few_uses && self.dies_here(sum.base);
            if stepped || !pays {
                break;
            }
            sum = Sum { base, index: sum.index.or(index), bytes: sum.bytes.wrapping_add(bytes) };
        }
        sum
    }

    /// A distance in bytes as a variable part and a constant one. The variable part may be a
    /// word, whose sign is then extended.
    fn split_distance(&self, distance: Value) -> (Option<Value>, i32) {
        if let Some(bytes) = self.number(distance, Size::Long) {
            return (None, bytes);
        }
        let sum = match self.body[distance].op {
            ir::Op::Convert(Conversion::Extend(_), word)
                if self.size_of(word) == Size::Word && self.index_size(distance) == Size::Word =>
            {
                word
            }
            _ => distance,
        };
        let size = self.size_of(sum);
        if let ir::Op::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), rest, right) =
            self.body[sum].op
            && let Some(number) = self.number(right, size)
            && self.facts.passed_to[sum].is_none()
            && (size == Size::Long
                || self.overflow(sum, op, [rest, right], size) == Overflow::Never)
        {
            let bytes = if op == BinaryOp::Add { number } else { number.wrapping_neg() };
            if i8::try_from(bytes).is_ok() || self.index_size(rest) <= self.index_size(distance) {
                return (Some(rest), bytes);
            }
        }
        (Some(distance), 0)
    }

    fn index_size(&self, index: Value) -> Size {
        if self.fits(index, Size::Word, Signedness::Signed) { Size::Word } else { Size::Long }
    }

    /// A constant address plus some bytes, if a displacement can hold it.
    fn near_base(&self, base: Value, bytes: i32) -> Option<Constant> {
        let constant = self.constant(base, Size::Long)?.plus(bytes);
        self.program.reach.is_near(constant).then_some(constant)
    }

    fn mode(&mut self, Sum { base, index, bytes }: Sum) -> Address {
        if let (Some(displacement), Some(index)) = (self.near_base(base, bytes), index) {
            let size = self.index_size(index);
            return Address::new(Base::Register(self.as_base(index, size), size), displacement);
        }
        let index = index.map(|index| {
            let size = self.index_size(index);
            (self.register(index, size), size)
        });
        if let ir::Op::Slot(slot, start) = self.body[base].op {
            return Address {
                index,
                ..Address::frame(Area::Slot(slot), start.wrapping_add(bytes))
            };
        }
        if let Some(constant) = self.constant(base, Size::Long) {
            if index.is_none() {
                return Address::new(Base::Absolute, constant.plus(bytes));
            }
            let pointer = self.pointer();
            self.emit(Op::Move, Size::Long, constant.plus(bytes), pointer);
            return Address { index, ..Address::at(pointer, 0) };
        }

        let base = self.register(base, Size::Long);
        if i8::try_from(bytes).is_ok() || index.is_none() && i16::try_from(bytes).is_ok() {
            return Address { index, ..Address::at(base, bytes) };
        }
        let pointer = self.pointer();
        self.emit(Op::Move, Size::Long, base, pointer);
        self.add_bytes(bytes, pointer);
        Address { index, ..Address::at(pointer, 0) }
    }

    /// A register with an index that is to serve as a base. A computed word gets a copy for this,
    /// so that it can be worked out in a data register and moved over just once.
    fn as_base(&mut self, index: Value, size: Size) -> Register {
        let register = self.register(index, size);
        let (origin, _) = self.origin(index, size);
        let op = &self.body[origin].op;
        // A quotient or a remainder may be computed later than it stands, along with the other.
        let elsewhere = matches!(
            op,
            ir::Op::Parameter | ir::Op::Binary(BinaryOp::Quotient(_) | BinaryOp::Remainder(_), ..)
        );
        if size == Size::Long || op.is_constant() || elsewhere {
            return register;
        }
        *self.bases[origin]
            .get_or_insert_with(|| self.code.registers.push(Variable::new(size, Class::Address)))
    }

    fn add_bytes(&mut self, bytes: i32, pointer: Register) {
        if bytes != 0 {
            self.emit(Op::Add(Overflow::Wraps), Size::Long, bytes, pointer);
        }
    }
}
