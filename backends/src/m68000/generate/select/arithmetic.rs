//! Addition and logic, in registers or on memory in place.

use crosspas_ir::{self as ir, BinaryOp, Fault, Range, Signedness, UnaryOp, Value};

use super::Selector;
use crate::m68000::generate::code::{
    Condition, Extension, Op, Operand, Overflow, Register, Shift, Size,
};

impl Selector<'_> {
    pub(super) fn unary(&mut self, value: Value, op: UnaryOp, operand: Value) {
        let (result, size) = self.result(value);
        self.copy_to(operand, size, result);
        self.emit(unary_op(op), size, Operand::None, result);
    }

    pub(super) fn binary(
        &mut self,
        value: Value,
        op: BinaryOp,
        operands @ [left, right]: [Value; 2],
        previous: Option<Value>,
    ) {
        let (result, size) = self.result(value);
        match op {
            BinaryOp::Multiply => self.multiply(value, operands),
            BinaryOp::Quotient(sign) | BinaryOp::Remainder(sign) => {
                self.divide(value, sign, operands, previous);
            }
            BinaryOp::ShiftLeft => match self.number(right, Size::Byte) {
                Some(count) => self.shift_left(left, count & 0xFF, size, result),
                None => {
                    self.copy_to(left, size, result);
                    self.shift(Shift::Left, size, right, result);
                }
            },
            _ if size > self.size_of(value) => self.step_byte_in_word(op, operands, result),
            BinaryOp::ShiftRight(sign) => self.shift_right(value, sign, operands),
            BinaryOp::And if self.mask_as_extension(value, operands) => {}
            _ => {
                let machine_op = two_address_op(op, self.overflow(value, op, operands, size));
                self.two_address(value, machine_op, op.is_commutative(), operands);
            }
        }
    }

    pub(super) fn checked(
        &mut self,
        value: Value,
        op: BinaryOp,
        sign: Signedness,
        operands: [Value; 2],
    ) {
        self.ask_for(value, self.size_of(value));
        let machine_op = two_address_op(op, Overflow::Tested);
        self.two_address(value, machine_op, op.is_commutative(), operands);
        self.fail_on_overflow(sign);
    }

    /// Adds to or subtracts from a byte that is kept as a word.
    fn step_byte_in_word(&mut self, op: BinaryOp, [left, right]: [Value; 2], result: Register) {
        self.copy_to(left, Size::Word, result);
        let bounds = self.bounds(left, Signedness::Unsigned);
        let stays_a_byte = |&number: &i32| {
            let step = i64::from(if op == BinaryOp::Add { number } else { -number });
            bounds.low + step >= 0 && bounds.high + step <= 0xFF
        };
        match self.number(right, Size::Byte).filter(stays_a_byte) {
            Some(number) => {
                self.emit(two_address_op(op, Overflow::Never), Size::Word, number, result)
            }
            None => {
                let source = self.source(right, Size::Byte);
                self.emit(two_address_op(op, Overflow::Wraps), Size::Byte, source, result);
            }
        }
    }

    fn fail_on_overflow(&mut self, sign: Signedness) {
        let condition = match sign {
            Signedness::Signed => Condition::Overflow,
            Signedness::Unsigned => Condition::Lower,
        };
        self.emit_bare(Op::FailIf(condition, Fault::Overflow));
    }

    fn two_address(&mut self, value: Value, op: Op, commutes: bool, operands: [Value; 2]) {
        let (result, size) = self.result(value);
        let [left, right] =
            if commutes { self.cheaper_order(value, operands, size) } else { operands };
        self.copy_to(left, size, result);
        let source =
            if left == right { result.into() } else { self.second_operand(op, right, size) };
        self.emit(op, size, source, result);
    }

    fn second_operand(&mut self, op: Op, value: Value, size: Size) -> Operand {
        match (op, self.number(value, size)) {
            (Op::Add(_) | Op::Subtract(_), Some(quick @ -8..=8)) => quick.into(),
            (_, Some(number)) if op.keeps_high_word(number) => number.into(),
            _ => self.small_source(value, size),
        }
    }

    /// Puts first the operand whose register can best be taken over for the result.
    pub(super) fn cheaper_order(
        &self,
        value: Value,
        operands: [Value; 2],
        size: Size,
    ) -> [Value; 2] {
        let merit = |operand: Value| {
            let (origin, _) = self.origin(operand, size);
            if let Some(number) = self.number(operand, size) {
                // `moveq` and an operation on two registers beat a move and an immediate operand.
                let is_passed = self.facts.passed_to[value].is_some();
                return if (9..=127).contains(&number.unsigned_abs()) && !is_passed {
                    2
                } else {
                    0
                };
            }
            match self.foldable_load(operand, size) {
                Some(_) => 3,
                None if self.facts.passed_to[value] == Some(origin) => 6,
                None if self.facts.accumulates[origin]
                    && self.facts.uses[origin] == 1
                    && self.in_this_loop(origin) =>
                {
                    5
                }
                None if self.dies_here(origin) => 4,
                None => 1,
            }
        };
        let [left, right] = operands;
        let immediate = self.constant(right, size).is_some() && merit(left) != 1;
        if !immediate && merit(right) > merit(left) { [right, left] } else { operands }
    }

    /// Whether the low `size` of a sum or difference is sure to fit as a signed number.
    pub(super) fn overflow(
        &self,
        value: Value,
        op: BinaryOp,
        operands: [Value; 2],
        size: Size,
    ) -> Overflow {
        let all = Range::all_signed(size.ty());
        let [left, mut right] = operands.map(|operand| self.bounds(operand, Signedness::Signed));
        if !(left.within(all) && right.within(all)) {
            return Overflow::Wraps;
        }
        if op == BinaryOp::Subtract {
            right = Range::new(-right.high, -right.low);
        }
        let exact = Range::new(left.low + right.low, left.high + right.high);
        // What a sum that did not fit would wrap round to.
        let (result, span) = (self.bounds(value, Signedness::Signed), 1 << size.bits());
        let whole = size == self.size_of(value);
        let never_above = exact.high <= all.high || whole && exact.high - span < result.low;
        let never_below = exact.low >= all.low || whole && exact.low + span > result.high;
        if never_above && never_below { Overflow::Never } else { Overflow::Wraps }
    }

    /// Makes `x and $FF` or `x and $FFFF` of a long word by extending its low part.
    fn mask_as_extension(&mut self, value: Value, [left, right]: [Value; 2]) -> bool {
        let (result, size) = self.result(value);
        let from = match self.number(right, size) {
            Some(0xFF) if size == Size::Long => Size::Byte,
            Some(0xFFFF) => Size::Word,
            _ => return false,
        };
        let source = self.source(left, from);
        self.extend(Extension::Zero, from, source, size, result);
        true
    }

    /// Carries out a store of `x op y` to `x` with one instruction, if it is of that form.
    pub(super) fn modify_in_place(
        &mut self,
        store: Value,
        address: Value,
        value: Value,
        previous: Option<Value>,
    ) -> bool {
        let size = self.size_of(value);
        let reloads = |operand: Value| {
            self.foldable_load(operand, size) == Some(operand)
                && !self.body.is_exact(operand)
                && matches!(self.body[operand].op, ir::Op::Load { address: from, .. } if from == address)
        };
        let other = |op: BinaryOp, left, right| match (reloads(left), reloads(right)) {
            (true, _) => Some((left, Some(right))),
            (_, true) if op.is_commutative() => Some((right, Some(left))),
            _ => None,
        };
        let (op, (load, source)) = match self.body[value].op {
            _ if !self.is_private(value) => return false,
            ir::Op::Unary(op, operand) if reloads(operand) => (unary_op(op), (operand, None)),
            ir::Op::Binary(
                op @ (BinaryOp::Add
                | BinaryOp::Subtract
                | BinaryOp::And
                | BinaryOp::Or
                | BinaryOp::Xor),
                left,
                right,
            ) if let Some(operands) = other(op, left, right) => {
                (two_address_op(op, Overflow::Wraps), operands)
            }
            ir::Op::Checked(op, _, left, right)
                if previous == Some(value)
                    && let Some(operands) = other(op, left, right) =>
            {
                (two_address_op(op, Overflow::Tested), operands)
            }
            _ => return false,
        };
        (self.absorbed[value], self.absorbed[load]) = (true, true);
        let source = source.map_or(Operand::None, |source| self.second_operand(op, source, size));
        let destination = self.memory(store, address, size, size);
        self.emit(op, size, source, destination);
        if let ir::Op::Checked(_, sign, ..) = self.body[value].op {
            self.place = self.body[value].place;
            self.fail_on_overflow(sign);
        }
        true
    }
}

fn unary_op(op: UnaryOp) -> Op {
    match op {
        UnaryOp::Negate => Op::Negate,
        UnaryOp::Not => Op::Not,
        UnaryOp::Absolute | UnaryOp::SquareRoot => unreachable!("legalised IR has no reals"),
    }
}

fn two_address_op(op: BinaryOp, overflow: Overflow) -> Op {
    match op {
        BinaryOp::Add => Op::Add(overflow),
        BinaryOp::Subtract => Op::Subtract(overflow),
        BinaryOp::And => Op::And,
        BinaryOp::Or => Op::Or,
        BinaryOp::Xor => Op::Xor,
        _ => unreachable!("legalised IR has no {op:?} here"),
    }
}
