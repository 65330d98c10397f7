//! Comparisons: for branches, for checks, and as values.

use crosspas_ir::{self as ir, BinaryOp, Conversion, Fault, Range, Signedness, Test, Value};

use super::Selector;
use crate::m68000::generate::code::{Condition, Extension, Op, Operand, Overflow, Size};

/// The number of a bit.
enum Bit {
    Fixed(i32),
    Variable(Value),
}

impl Selector<'_> {
    /// Sets the flags, and returns the condition that then holds if the test does.
    pub(super) fn compare(&mut self, test: Test) -> Condition {
        let (size, mut test) = self.narrowest(test);
        if self.constant(test.left, size).is_some() {
            test = test.swapped();
        }
        let condition = Condition::from(test.condition);
        if let Some(condition) =
            self.number(test.right, size).and_then(|it| against_zero(condition, it, size))
        {
            let equality = matches!(condition, Condition::Equal | Condition::NotEqual);
            if !(equality && self.test_bit(test.left, size)) {
                let left = self.compared(test.left, size);
                self.emit(Op::Compare, size, 0, left);
            }
            return condition;
        }
        let left = self.compared(test.left, size);
        let right = match self.body[test.right].ty {
            ir::Type::Address => self.source(test.right, size),
            _ => self.small_source(test.right, size),
        };
        self.emit(Op::Compare, size, right, left);
        condition
    }

    /// An operand that is not immediate.
    fn compared(&mut self, value: Value, size: Size) -> Operand {
        match self.constant(value, size) {
            Some(_) => self.register(value, size).into(),
            None => self.source(value, size),
        }
    }

    /// The least of its operands that a test need look at, and how it then reads them.
    fn narrowest(&self, test: Test) -> (Size, Test) {
        let (whole, operands) = (self.size_of(test.left), [test.left, test.right]);
        let is_word = |&operand: &Value| {
            self.facts.kept_as_words[operand] || self.body.as_integer(operand).is_some()
        };
        if whole == Size::Byte
            && operands.iter().all(is_word)
            && test.condition.signedness() != Some(Signedness::Signed)
        {
            return (Size::Word, test);
        }
        let is_byte = |&operand: &Value| match self.body[operand].op {
            ir::Op::Convert(Conversion::Extend(_), narrow) => self.size_of(narrow) == Size::Byte,
            ref op => op.is_constant(),
        };
        let fit = |size, sign| operands.iter().all(|&operand| self.fits(operand, size, sign));
        for size in [Size::Byte, Size::Word] {
            let integers = self.body[test.left].ty.is_integer();
            if !integers || size >= whole || size == Size::Byte && !operands.iter().all(is_byte) {
                continue;
            }
            // Extending the sign keeps both the signed and the unsigned order.
            if fit(size, Signedness::Signed) {
                return (size, test);
            }
            if fit(size, Signedness::Unsigned) {
                let condition = test.condition.with_signedness(Signedness::Unsigned);
                return (size, Test { condition, ..test });
            }
        }
        (whole, test)
    }

    /// Sets the zero flag by `btst`, if the value is some other value with all but one bit cleared.
    fn test_bit(&mut self, value: Value, size: Size) -> bool {
        let ir::Op::Binary(BinaryOp::And, left, right) = self.body[value].op else { return false };
        let found =
            self.selected_bit(left, right, size).or_else(|| self.selected_bit(right, left, size));
        let Some((bits, number)) = found.filter(|_| self.is_private(value)) else { return false };
        let number = match number {
            Bit::Fixed(number) => number.into(),
            Bit::Variable(number) => self.source(number, Size::Byte),
        };
        if let Some(mask) = self.body.as_integer(bits) {
            let register = self.temporary(Size::Long);
            self.emit(Op::Move, Size::Long, mask as i32, register);
            self.emit(Op::TestBit, Size::Long, number, register);
        } else {
            let size = if number.number().is_some_and(|bit| bit < 8) { Size::Byte } else { size };
            let bits = self.compared(bits, size);
            self.emit(Op::TestBit, size, number, bits);
        }
        true
    }

    /// The value and the bit of it that `left and right` keeps, if `right` picks out just one.
    fn selected_bit(&self, left: Value, right: Value, size: Size) -> Option<(Value, Bit)> {
        let below = |count, bits: i32| self.bounds(count, Signedness::Unsigned).high < bits.into();
        let mask = self.number(right, size).map(|mask| size.ty().unsigned(mask.into()));
        match (&self.body[left].op, &self.body[right].op) {
            (&ir::Op::Binary(BinaryOp::ShiftRight(_), bits, count), _)
                if mask == Some(1) && self.is_private(left) && below(count, size.bits()) =>
            {
                Some((bits, Bit::Variable(count)))
            }
            (bits, &ir::Op::Binary(BinaryOp::ShiftLeft, one, count)) => {
                // A constant is loaded as a long word, with zeros above its own bits.
                let width = if matches!(bits, ir::Op::Integer(_)) { Size::Long } else { size };
                (self.body.as_integer(one) == Some(1)
                    && self.is_private(right)
                    && below(count, width.bits()))
                .then_some((left, Bit::Variable(count)))
            }
            _ => mask
                .filter(|mask| mask.count_ones() == 1)
                .map(|mask| (left, Bit::Fixed(mask.trailing_zeros() as i32))),
        }
    }

    pub(super) fn truth_value(&mut self, value: Value, test: Test) {
        let (result, size) = self.result(value);
        let condition = self.compare(test);
        self.emit(Op::Set(condition), size, Operand::None, result);
        self.emit(Op::Negate, size, Operand::None, result);
    }

    pub(super) fn check_range(&mut self, value: Value, range: Range, fault: Fault) {
        let ty = self.body[value].ty;
        if range.high - range.low >= ty.unsigned(-1) {
            return;
        }
        let known = self.bounds(value, Signedness::Signed);
        let word = Range::all_signed(Size::Word.ty());
        let narrow = self.size_of(value) == Size::Long && known.within(word) && range.within(word);
        let size = if narrow { Size::Word } else { self.size_of(value) };
        let signed = range.within(Range::all_signed(size.ty()));
        let unsigned = range.within(Range::all_unsigned(size.ty()));
        let known_unsigned = self.bounds(value, Signedness::Unsigned);

        let (bound, failure) = if signed && known.low >= range.low {
            (range.high, Condition::Greater)
        } else if signed && known.high <= range.high {
            (range.low, Condition::Less)
        } else if unsigned && known_unsigned.low >= range.low && (range.low == 0 || !narrow) {
            (range.high, Condition::Higher)
        } else if unsigned && known_unsigned.high <= range.high {
            (range.low, Condition::Lower)
        } else {
            let failure = self.compare_with_both_ends(value, range, size);
            return self.emit_bare(Op::FailIf(failure, fault));
        };
        let operand = self.compared(value, size);
        self.emit(Op::Compare, size, size.signed(bound), operand);
        self.emit_bare(Op::FailIf(failure, fault));
    }

    /// Returns the condition under which the value is outside the range.
    fn compare_with_both_ends(&mut self, value: Value, range: Range, size: Size) -> Condition {
        let work = self.temporary(size);
        if size == Size::Long && range == Range::all_signed(Size::Word.ty()) {
            let whole = self.register(value, size);
            self.emit(Op::Extend(Extension::Sign, Size::Word), size, whole, work);
            self.emit(Op::Compare, size, whole, work);
            return Condition::NotEqual;
        }
        let source = self.source(value, size);
        self.emit(Op::Move, size, source, work);
        self.emit(Op::Subtract(Overflow::Wraps), size, size.signed(range.low), work);
        self.emit(Op::Compare, size, size.signed(range.high - range.low), work);
        Condition::Higher
    }
}

/// The condition against zero that is the same as one against `number`. That needs only `tst`.
fn against_zero(condition: Condition, number: i32, size: Size) -> Option<Condition> {
    use Condition::*;
    let sign_bit = -1 << (size.bits() - 1);
    Some(match (condition, number) {
        (Higher, 0) | (HigherOrSame, 1) => NotEqual,
        (LowerOrSame, 0) | (Lower, 1) => Equal,
        (_, 0) => condition,
        (Less, 1) => LessOrEqual,
        (GreaterOrEqual, 1) => Greater,
        (Greater, -1) => GreaterOrEqual,
        (LessOrEqual, -1) => Less,
        (HigherOrSame, _) if number == sign_bit => Less,
        (Lower, _) if number == sign_bit => GreaterOrEqual,
        (Higher, _) if number == !sign_bit => Less,
        (LowerOrSame, _) if number == !sign_bit => GreaterOrEqual,
        _ => return None,
    })
}
