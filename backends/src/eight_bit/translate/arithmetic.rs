//! Sums, logic and shifts, leaving out the bytes that need no work.

use crosspas_ir::{BinaryOp, Signedness, UnaryOp, Value};

use super::Translator;
use crate::eight_bit::operand::{
    Byte, Operand, ZERO, as_constant_word, as_number, number, operand, resized, trimmed,
};
use crate::eight_bit::routine::{Direction, Kind, Operator, Overflow, Relation};

const ONES: Byte = Byte::Number(0xFF);
/// With more single-byte shifts than this, a loop is smaller.
const LONGEST_SMALL_SHIFT: usize = 10;

impl Translator<'_> {
    pub(super) fn unary(&mut self, value: Value, op: UnaryOp, input: Value) -> Operand {
        let size = self.significant_size(value);
        let input = resized(&self.operand(input), size);
        match op {
            UnaryOp::Negate => self.sum(Operator::Subtract, &number(0, size), &input),
            UnaryOp::Not => self.logic(Operator::Xor, &input, &number(-1, size)),
            _ => unreachable!("reals are not in legalised code"),
        }
    }

    pub(super) fn binary(&mut self, value: Value, op: BinaryOp, a: Value, b: Value) -> Operand {
        let size = self.significant_size(value);
        let operator = match op {
            BinaryOp::Add => Operator::Add,
            BinaryOp::Subtract => Operator::Subtract,
            BinaryOp::And => Operator::And,
            BinaryOp::Or => Operator::Or,
            BinaryOp::Xor => Operator::Xor,
            BinaryOp::Multiply => return self.multiply(size, a, b),
            BinaryOp::Quotient(sign) => return self.divide(sign, a, b).quotient,
            BinaryOp::Remainder(sign) => return self.divide(sign, a, b).remainder,
            BinaryOp::ShiftLeft => {
                let input = resized(&self.operand(a), size);
                return self.shift(Direction::Left, &input, b);
            }
            BinaryOp::ShiftRight(sign) => {
                let sign = if self.signed_range(a).low < 0 { sign } else { Signedness::Unsigned };
                let input = self.operand(a);
                return self.shift(Direction::Right(sign), &input, b);
            }
            BinaryOp::Divide | BinaryOp::Modulo => unreachable!("{op:?} is not in legalised code"),
        };
        let (left, right) = (resized(&self.operand(a), size), resized(&self.operand(b), size));
        let (first, second) = (self.unsigned_range(a), self.unsigned_range(b));
        let fits = match operator {
            Operator::Add => first.high + second.high < 1 << (8 * size),
            Operator::Subtract => first.low >= second.high && size == self.size(value),
            _ => return self.logic(operator, &left, &right),
        };
        self.sum_with(
            operator,
            if fits { Overflow::Impossible } else { Overflow::Wraps },
            &left,
            &right,
        )
    }

    pub(super) fn checked(
        &mut self,
        op: BinaryOp,
        sign: Signedness,
        a: Value,
        b: Value,
    ) -> Operand {
        let operator = if op == BinaryOp::Add { Operator::Add } else { Operator::Subtract };
        let (left, right) = (self.operand(a), self.operand(b));
        let kind = Kind::Arithmetic(operator, Overflow::Fails(sign));
        self.compute(kind, left.len(), &[&left, &right])
    }

    pub(super) fn offset(&mut self, base: Value, offset: Value) -> Operand {
        let (base, offset) = (self.operand(base), self.narrowed_for_address(offset));
        self.sum(Operator::Add, &base, &offset)
    }

    /// A CPU that works in words keeps a word whole unless it was made from a byte.
    fn narrowed_for_address(&mut self, offset: Value) -> Operand {
        match self.program.module.target.word_bytes {
            1 => self.narrowed(offset),
            _ => self.operand(offset),
        }
    }

    pub(super) fn sum(&mut self, operator: Operator, left: &[Byte], right: &[Byte]) -> Operand {
        self.sum_with(operator, Overflow::Wraps, left, right)
    }

    fn sum_with(
        &mut self,
        operator: Operator,
        overflow: Overflow,
        a: &[Byte],
        b: &[Byte],
    ) -> Operand {
        let constant = |bytes: &[Byte]| bytes.iter().all(|byte| byte.is_constant());
        let exchange = operator == Operator::Add && (constant(a) || a[0] == ZERO) && !constant(b);
        let (left, right) = if exchange { (b, a) } else { (a, b) };
        if let (Some(address), Some(bytes)) = (as_constant_word(left), as_number(right)) {
            let bytes = if operator == Operator::Add { bytes } else { -bytes };
            return address.plus(bytes as i32).address();
        }
        if left.iter().all(|&byte| byte == ZERO) && operator == Operator::Add {
            return operand(right);
        }
        let mut untouched = right.iter().take_while(|&&byte| byte == ZERO).count();
        if untouched == right.len() {
            return operand(left);
        }
        if self.program.module.target.word_bytes > 1 && constant(right) {
            untouched &= !1;
        }
        let kind = Kind::Arithmetic(operator, overflow);
        let high =
            self.compute(kind, left.len() - untouched, &[&left[untouched..], &right[untouched..]]);
        left[..untouched].iter().copied().chain(high).collect()
    }

    fn logic(&mut self, operator: Operator, left: &[Byte], right: &[Byte]) -> Operand {
        let known = |(&left, &right): (&Byte, &Byte)| match (operator, left, right) {
            (Operator::And, ZERO, _) | (Operator::And, _, ZERO) => Some(ZERO),
            (Operator::Or, ONES, _) | (Operator::Or, _, ONES) => Some(ONES),
            (Operator::And, ONES, other) | (Operator::And, other, ONES) => Some(other),
            (Operator::Or | Operator::Xor, ZERO, other) => Some(other),
            (Operator::Or | Operator::Xor, other, ZERO) => Some(other),
            _ => None,
        };
        let known: Vec<Option<Byte>> = left.iter().zip(right).map(known).collect();
        let mut result: Operand = known.iter().map(|byte| byte.unwrap_or(ZERO)).collect();
        let first = known.iter().position(Option::is_none);
        if let (Some(mut first), Some(mut last)) = (first, known.iter().rposition(Option::is_none))
        {
            if self.program.module.target.word_bytes > 1
                && left.len() == 2
                && !known.contains(&Some(ZERO))
            {
                // Keeps the word in one place.
                (first, last) = (0, 1);
            }
            let kind = Kind::Arithmetic(operator, Overflow::Wraps);
            let inputs = [&left[first..=last], &right[first..=last]];
            let computed = self.compute(kind, last + 1 - first, &inputs);
            result[first..=last].copy_from_slice(&computed);
        }
        result
    }

    fn shift(&mut self, direction: Direction, input: &[Byte], count: Value) -> Operand {
        match self.body.as_integer(count) {
            Some(count) => self.shift_by(direction, input, count as usize),
            None => {
                let may_be_zero = self.unsigned_range(count).low == 0;
                let count = self.operand(count);
                let live = match direction {
                    Direction::Right(Signedness::Unsigned) => trimmed(input),
                    _ => input,
                };
                self.shift_loop(direction, live, &count, may_be_zero)
            }
        }
    }

    pub(super) fn shift_by(
        &mut self,
        direction: Direction,
        input: &[Byte],
        count: usize,
    ) -> Operand {
        let size = input.len();
        let (bytes, bits) = ((count / 8).min(size), count % 8);
        match direction {
            Direction::Left => {
                let moved: Operand = std::iter::repeat_n(ZERO, bytes)
                    .chain(operand(&input[..size - bytes]))
                    .collect();
                let Some(low) = moved.iter().position(|&byte| byte != ZERO) else { return moved };
                let live = &moved[low..size.min(trimmed(&moved).len() + 1)];
                let shifted = self.shift_left_bits(live, bits);
                resized(&moved[..low].iter().copied().chain(shifted).collect::<Operand>(), size)
            }
            Direction::Right(Signedness::Unsigned) if bytes == size => number(0, size),
            Direction::Right(Signedness::Unsigned) => {
                resized(&self.shift_bits(direction, trimmed(&input[bytes..]), bits), size)
            }
            Direction::Right(Signedness::Signed) if count + 1 >= 8 * size => {
                let sign = self.sign_extended(&input[size - 1..], 2)[1];
                std::iter::repeat_n(sign, size).collect()
            }
            Direction::Right(Signedness::Signed) => {
                let shifted = self.shift_bits(direction, &input[bytes..], bits);
                if bytes == 0 { shifted } else { self.sign_extended(&shifted, size) }
            }
        }
    }

    /// With a spare byte at the top, a long shift left is a byte up and a short shift right.
    fn shift_left_bits(&mut self, input: &[Byte], bits: usize) -> Operand {
        match input.split_last() {
            Some((&ZERO, rest)) if bits > 4 => {
                let raised: Operand = [ZERO].into_iter().chain(operand(rest)).collect();
                self.shift_bits(Direction::Right(Signedness::Unsigned), &raised, 8 - bits)
            }
            _ => self.shift_bits(Direction::Left, input, bits),
        }
    }

    fn shift_bits(&mut self, direction: Direction, input: &[Byte], bits: usize) -> Operand {
        if bits == 0 {
            operand(input)
        } else if self.wants_size() && input.len() > 2 && bits * input.len() > LONGEST_SMALL_SHIFT {
            self.shift_loop(direction, input, &number(bits as i64, 1), false)
        } else {
            self.compute(Kind::Shift(direction, bits as u8), input.len(), &[input])
        }
    }

    fn shift_loop(
        &mut self,
        way: Direction,
        input: &[Byte],
        count: &[Byte],
        may_be_zero: bool,
    ) -> Operand {
        let result = self.copy_of(input);
        let counter = self.copy_of(count);
        let (again, done) = (self.new_block(), self.new_block());
        if may_be_zero {
            self.end(Kind::Branch(Relation::Equal), &[&counter, &[ZERO]], &[done, again]);
        } else {
            self.end(Kind::Jump, &[], &[again]);
        }
        self.block = again;
        self.emit(Kind::Shift(way, 1), &result, &[&result]);
        self.count_down(&counter);
        self.end(Kind::Branch(Relation::Equal), &[&counter, &[ZERO]], &[done, again]);
        self.block = done;
        result
    }

    pub(super) fn count_down(&mut self, counter: &[Byte]) {
        let kind = Kind::Arithmetic(Operator::Subtract, Overflow::Wraps);
        self.emit(kind, counter, &[counter, &[Byte::Number(1)]]);
    }
}
