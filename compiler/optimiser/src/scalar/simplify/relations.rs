//! Rules for tests, checks and promises. A canonical test has its constant on the right, and is
//! `<` or `>=` of a constant rather than `<=` or `>`.

use crosspas_ir::Condition::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crosspas_ir::Signedness::{Signed, Unsigned};
use crosspas_ir::{
    BinaryOp, Conversion, Fault, Linkage, Op, Range, Signedness, Test, Type, Value, evaluate,
};

use super::{Rewrite, Simplifier};
use crate::range::interval;

impl Simplifier<'_> {
    pub(super) fn compare(&mut self, test: Test) -> Option<Rewrite> {
        if let Some(holds) = self.decide(test) {
            return Some(Rewrite::Op(Op::Integer(holds.into())));
        }
        if let Some(simpler) = self.simpler_test(test) {
            return Some(Rewrite::Op(Op::Compare(simpler)));
        }
        let boolean = self.body[test.left].ty == Type::I8
            && self.body.range_of(test.left).within(Range::new(0, 1));
        (boolean && test.condition == NotEqual && self.body.as_integer(test.right) == Some(0))
            .then_some(Rewrite::Value(test.left))
    }

    pub(super) fn check(&mut self, test: Test, fault: Fault) -> Option<Rewrite> {
        Some(match self.decide(test) {
            Some(true) => Rewrite::Remove,
            Some(false) => Rewrite::Fail(fault),
            None => Rewrite::Op(Op::Check(self.simpler_test(test)?, fault)),
        })
    }

    pub(super) fn check_range(
        &mut self,
        value: Value,
        range: Range,
        fault: Fault,
    ) -> Option<Rewrite> {
        let ty = self.body[value].ty;
        let known = self.body.range_of(value);
        if interval::contains(ty, range, known) {
            return Some(Rewrite::Remove);
        }
        if interval::meet(ty, range, known).is_none() {
            return Some(Rewrite::Fail(fault));
        }
        let (value, range) = self.before_extension(value, range)?;
        Some(Rewrite::Op(Op::CheckRange(value, range, fault)))
    }

    /// Keeps the subject of a check true of what a rewrite makes it test, or else drops it.
    pub(super) fn follow_subject(&mut self, check: Value, rewrite: &Option<Rewrite>) {
        let data = &self.body[check];
        let Some(old) = data.subject.as_ref().and(data.op.checked_operand()) else { return };
        let is_same = |new| new == old || self.extension(old).is_some_and(|it| it.1 == new);
        match rewrite {
            Some(Rewrite::Op(op)) if !op.checked_operand().is_some_and(is_same) => {
                self.body[check].subject = None;
            }
            _ => {
                let extended = self.extension(old).map(|(sign, it)| sign.all(self.body[it].ty));
                for known in extended.into_iter().chain([self.bounds(old)]) {
                    self.body.narrow_subject(check, known);
                }
            }
        }
    }

    /// A promise is moved back to the value that its subject comes from, which lives longer.
    pub(super) fn assume(&mut self, value: Value, range: Range) -> Option<Rewrite> {
        let data = &self.body[value];
        if data.op.is_constant() || interval::is_full(data.ty, range) {
            return Some(Rewrite::Remove);
        }
        let (value, range) = match self.sum_with_number(value) {
            Some((value, number)) => (value, interval::moved(data.ty, range, -number)),
            None => self.before_extension(value, range)?,
        };
        Some(Rewrite::Op(Op::Assume(value, range)))
    }

    fn sum_with_number(&self, value: Value) -> Option<(Value, i64)> {
        let Op::Binary(BinaryOp::Add, left, right) = self.body[value].op else { return None };
        Some((left, self.body.as_integer(right)?))
    }

    fn extension(&self, value: Value) -> Option<(Signedness, Value)> {
        match self.body[value].op {
            Op::Convert(Conversion::Extend(sign), narrow) => Some((sign, narrow)),
            _ => None,
        }
    }

    /// The narrower value that `value` extends, and the range that it is in just when `value` is
    /// in `range`.
    fn before_extension(&self, value: Value, range: Range) -> Option<(Value, Range)> {
        let (sign, narrow) = self.extension(value)?;
        let possible = sign.all(self.body[narrow].ty);
        match interval::overlaps(self.body[value].ty, possible, range).collect::<Vec<_>>()[..] {
            [common] => Some((narrow, common)),
            _ => None,
        }
    }

    pub(super) fn opposite(&self, test: Test) -> Option<Test> {
        let exact = !self.body[test.left].ty.is_float() || test.condition.signedness().is_none();
        exact.then(|| test.negated())
    }

    pub(super) fn decide(&self, test: Test) -> Option<bool> {
        let Test { condition, left, right } = test;
        let ty = self.body[left].ty;
        if ty.is_float() {
            return evaluate::decide(self.body, test);
        }
        match (&self.body[left].op, &self.body[right].op) {
            _ if left == right => Some(condition.holds(0, 0)),
            (&Op::Global(first, a), &Op::Global(second, b))
                if first == second && condition.signedness().is_none() =>
            {
                let word = self.context.target().address_type();
                Some(condition.holds(word.unsigned(a.into()), word.unsigned(b.into())))
            }
            (first, Op::Integer(0)) if self.is_inside_variable(first) => {
                Some(condition.holds(1, 0))
            }
            (first, second)
                if self.is_inside_variable(first) && self.is_inside_variable(second) =>
            {
                condition.signedness().is_none().then(|| condition.holds(1, 0))
            }
            _ => interval::decide(ty, condition, self.bounds(left), self.bounds(right)),
        }
    }

    /// Such an address is not nil, and differs from every other.
    fn is_inside_variable(&self, address: &Op) -> bool {
        let (offset, size) = match *address {
            Op::Global(id, offset) => match &self.context.module.globals[id] {
                global if global.linkage == Linkage::Imported => return false,
                global => (offset, global.size),
            },
            Op::Slot(slot, offset) => (offset, self.body.slots[slot].size),
            _ => return false,
        };
        u32::try_from(offset).is_ok_and(|offset| offset < size)
    }

    fn bounds(&self, value: Value) -> Range {
        match self.extension(value) {
            Some((sign, narrow)) if self.body[value].range.is_none() => {
                sign.all(self.body[narrow].ty)
            }
            _ => self.body.range_of(value),
        }
    }

    /// For a test that `decide` has left open.
    pub(super) fn simpler_test(&mut self, test: Test) -> Option<Test> {
        if self.body[test.left].op.is_constant() && !self.body[test.right].op.is_constant() {
            return Some(test.swapped());
        }
        if !self.body[test.left].ty.is_integer() {
            return None;
        }
        self.narrower_test(test)
            .or_else(|| self.test_of_number(test, self.body.as_integer(test.right)?))
    }

    fn narrower_test(&mut self, test: Test) -> Option<Test> {
        let (sign, left) = self.extension(test.left)?;
        let (wide, ty) = (self.body[test.left].ty, self.body[left].ty);
        let right = match self.body.as_integer(test.right) {
            Some(number) if sign.all(ty).admits(wide, number) => self.body.integer(ty, number),
            Some(_) => return None,
            None => match self.extension(test.right)? {
                (other, right) if other == sign && self.body[right].ty == ty => right,
                _ => return None,
            },
        };
        // Extending with the sign keeps both orders; extending with zeros makes both unsigned.
        let condition = match sign {
            Signed => test.condition,
            Unsigned => test.condition.with_signedness(Unsigned),
        };
        Some(Test::new(condition, left, right))
    }

    fn test_of_number(&mut self, test: Test, number: i64) -> Option<Test> {
        let Test { condition, left, .. } = test;
        let ty = self.body[left].ty;
        let boolean = self.body.range_of(left).within(Range::new(0, 1));
        let (condition, left, number) = match (condition, &self.body[left].op, number) {
            (LessOrEqual(sign), ..) => (Less(sign), left, number + 1),
            (Greater(sign), ..) => (GreaterOrEqual(sign), left, number + 1),
            (Less(Unsigned), _, 1) => (Equal, left, 0),
            (GreaterOrEqual(Unsigned), _, 1) => (NotEqual, left, 0),
            (Equal | NotEqual, _, 1) if boolean => (condition.negated(), left, 0),
            (NotEqual, &Op::Compare(inner), 0) => return Some(inner),
            (Equal, &Op::Compare(inner), 0) => return self.opposite(inner),
            (Equal | NotEqual, &Op::Binary(BinaryOp::Subtract | BinaryOp::Xor, left, right), 0) => {
                return Some(Test::new(condition, left, right));
            }
            _ => return None,
        };
        Some(Test::new(condition, left, self.body.integer(ty, number)))
    }
}
