//! Records what each range check is about, for its note.

use crosspas_ir::{Signedness, Subject, Value};

use super::Selector;
use crate::m68000::generate::code::{Instruction, Op};
use crate::m68000::generate::witness::Check;

impl Selector<'_> {
    /// For the check that has just been emitted, whose first operand is `tested`.
    pub(super) fn witness(&mut self, check: Value, tested: Value) {
        let Some(subject) = self.body[check].subject.as_deref() else { return };
        let within = |subject: Subject, sign| {
            subject.within(self.body[tested].ty, self.bounds(tested, sign))
        };
        let subject = [Signedness::Signed, Signedness::Unsigned].into_iter().fold(*subject, within);
        let mut check = Check::unseen(subject);
        if let [before @ .., compare, Instruction { op: Op::FailIf(failure, _), .. }] =
            &self.emitted[..]
            && compare.op == Op::Compare
        {
            check.comparison = Some((compare.size, *failure));
            check.bytes = compare.size.min(self.size_of(tested)).bytes();
            let subtraction = before.last().filter(|it| {
                matches!(it.op, Op::Subtract(_)) && it.destination == compare.destination
            });
            check.addend = subtraction.and_then(|it| it.source.number()).unwrap_or(0).into();
        }
        self.mark_failure(check);
    }

    /// Gives the check to the failure that has just been emitted, if one has.
    pub(super) fn mark_failure(&mut self, check: Check) {
        let is_failure = |it: &&mut Instruction| matches!(it.op, Op::FailIf(..) | Op::Fail(_));
        if let Some(failure) = self.emitted.last_mut().filter(is_failure) {
            failure.check = Some(self.code.checks.len() as u32);
            self.code.checks.push(check);
        }
    }
}
