//! Adds operations to a block.

use std::mem::{replace, take};

use crosspas_ir::{
    Access, BinaryOp, Block, Body, Conversion, Op, PlaceId, Signedness, Target, Terminator, Type,
    Value,
};

use super::Substitution;
use crate::range::interval;

/// Appends to a block; inside [`rewrite`], that is just before the operation in hand.
pub struct Builder<'a> {
    pub body: &'a mut Body,
    pub block: Block,
    pub place: Option<PlaceId>,
}

/// What becomes of an operation that [`rewrite`] has offered.
pub enum Verdict {
    Keep,
    Remove,
    Replace(Value),
}

/// Offers each operation of `blocks` in turn. Returns whether any was removed or replaced.
pub fn rewrite(
    body: &mut Body,
    blocks: &[Block],
    mut visit: impl FnMut(&mut Builder, Value) -> Verdict,
) -> bool {
    let mut substitution = Substitution::default();
    let mut removed = false;
    for &block in blocks {
        for value in take(&mut body[block].operations) {
            let place = body[value].place;
            match visit(&mut Builder { body, block, place }, value) {
                Verdict::Keep => body[block].operations.push(value),
                Verdict::Remove => removed = true,
                Verdict::Replace(new) => substitution.replace(value, new),
            }
        }
    }
    substitution.apply(body) || removed
}

impl<'a> Builder<'a> {
    pub fn at_end(body: &'a mut Body, block: Block) -> Builder<'a> {
        let place = body[block].place;
        Builder { body, block, place }
    }

    /// Lets `build` add operations before those that the block has.
    pub fn at_start<T>(body: &mut Body, block: Block, build: impl FnOnce(&mut Builder) -> T) -> T {
        let rest = take(&mut body[block].operations);
        let place = rest.first().map_or(body[block].place, |&first| body[first].place);
        let result = build(&mut Builder { body, block, place });
        body[block].operations.extend(rest);
        result
    }

    pub fn emit(&mut self, op: Op, ty: Type) -> Value {
        self.body.append(self.block, op, ty, self.place)
    }

    /// Computes a value again here, from what `operand` makes of its operands.
    pub fn repeat(
        &mut self,
        value: Value,
        operand: impl FnMut(&mut Builder, Value) -> Value,
    ) -> Value {
        let copy = self.body.duplicate(value);
        self.map_operands_of(copy, operand);
        self.body[self.block].operations.push(copy);
        copy
    }

    /// Replaces the operands of an operation by values that may have to be computed first.
    pub fn map_operands_of(
        &mut self,
        value: Value,
        mut new: impl FnMut(&mut Builder, Value) -> Value,
    ) {
        let mut op = self.body[value].op.clone();
        op.map_operands(|operand| new(self, operand));
        self.body[value].op = op;
    }

    /// The same for the block's terminator.
    pub fn map_terminator(&mut self, mut new: impl FnMut(&mut Builder, Value) -> Value) {
        let mut terminator =
            replace(&mut self.body[self.block].terminator, Terminator::Unreachable);
        terminator.map_operands(|operand| new(self, operand));
        self.body[self.block].terminator = terminator;
    }

    pub fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        self.emit(Op::Binary(op, left, right), self.body[left].ty)
    }

    /// An operation whose right operand is a number.
    pub fn immediate(&mut self, op: BinaryOp, left: Value, right: i64) -> Value {
        let right = self.body.integer(op.right_type(self.body[left].ty), right);
        self.binary(op, left, right)
    }

    /// Extends or truncates an integer, if it is not of that type already.
    pub fn resize(&mut self, value: Value, ty: Type, sign: Signedness) -> Value {
        let from = self.body[value].ty;
        if let Some(number) = self.body.as_integer(value) {
            self.body.integer(ty, sign.read(from, number))
        } else if from == ty {
            value
        } else if from.bits() < ty.bits() {
            self.emit(Op::Convert(Conversion::Extend(sign), value), ty)
        } else {
            self.emit(Op::Convert(Conversion::Truncate, value), ty)
        }
    }

    pub fn truncate(&mut self, value: Value, ty: Type) -> Value {
        self.resize(value, ty, Signedness::Unsigned)
    }

    /// Hands the name and range of `old` on to its low bytes, and extends them to take its place.
    pub fn stand_in_for(&mut self, old: Value, narrow: Value, sign: Signedness) -> Value {
        let ty = self.body[narrow].ty;
        let range = self.body[old].range.filter(|&range| !interval::is_full(ty, range));
        self.body[narrow].range = range.map(|range| interval::normal(ty, range));
        self.body[narrow].name = self.body[old].name.clone();
        self.resize(narrow, self.body[old].ty, sign)
    }

    /// The same bits as a value of another type of the same size.
    pub fn reinterpret(&mut self, value: Value, ty: Type) -> Value {
        if self.body[value].ty == ty {
            return value;
        }
        self.emit(Op::Convert(Conversion::Reinterpret, value), ty)
    }

    pub fn offset(&mut self, base: Value, index: Value) -> Value {
        self.emit(Op::Offset(base, index), Type::Address)
    }

    pub fn displace(&mut self, target: &Target, base: Value, bytes: i64) -> Value {
        let bytes = target.address_type().signed(bytes);
        let moved = match self.body[base].op {
            _ if bytes == 0 => return base,
            Op::Global(global, offset) => Op::Global(global, offset.wrapping_add(bytes as i32)),
            Op::Slot(slot, offset) => Op::Slot(slot, offset.wrapping_add(bytes as i32)),
            _ => {
                let index = self.body.integer(target.address_type(), bytes);
                return self.offset(base, index);
            }
        };
        self.body.constant(moved, Type::Address)
    }

    pub fn load(&mut self, address: Value, ty: Type, access: Access) -> Value {
        self.emit(Op::Load { address, access }, ty)
    }

    pub fn store(&mut self, address: Value, value: Value, access: Access) {
        self.emit(Op::Store { address, value, access }, Type::Void);
    }
}
