//! `in`, which never builds a set, and the bits that stand for members.

use crosspas_ir::{Access, BinaryOp, Block, Condition, Signedness, Test, Type, Value};

use super::emitter::Emitter;
use super::number::{Number, all, intersection};
use super::set::{Members, ordinals};
use crate::tree::*;

/// Past this many comparisons, testing a bit is both smaller and quicker.
const MOST_COMPARISONS: usize = 7;

/// The stretches of consecutive members that lie within `bounds`, in rising order.
fn runs(members: &Members, bounds: Bounds) -> Vec<Bounds> {
    let mut runs: Vec<Bounds> = Vec::new();
    for member in ordinals(members).filter(|&member| bounds.contains(member)) {
        match runs.last_mut() {
            Some(run) if run.high + 1 == member => run.high = member,
            _ => runs.push(Bounds::new(member, member)),
        }
    }
    runs
}

/// The narrowest type for members within these bounds.
fn member_type(bounds: Bounds) -> Type {
    if bounds.high <= u8::MAX.into() { Type::I8 } else { Type::I16 }
}

impl Emitter<'_, '_> {
    /// A number that a set can hold, in the type that the routines for bits take.
    pub fn as_member(&mut self, number: Number) -> Number {
        Number { value: self.resize(number, member_type(number.bounds)), ..number }
    }

    /// Ends the current block by going to `yes` or `no`.
    pub fn decide_membership(&mut self, element: Number, set: &Expression, yes: Block, no: Block) {
        match &set.kind {
            ExpressionKind::Constant(Constant::Set(members)) => {
                self.decide_constant_membership(element, members, yes, no);
            }
            ExpressionKind::Set(members) => {
                members.iter().for_each(|member| self.jump_if_matches(element, member, yes));
                self.jump(no, &[]);
            }
            ExpressionKind::Convert { operand, .. } if !self.needs_set_check(operand, set.ty) => {
                self.decide_membership(element, operand, yes, no);
            }
            ExpressionKind::Binary { operator, left, right } => {
                let undecided = self.new_block();
                match operator {
                    BinaryOperator::Add => self.decide_membership(element, left, yes, undecided),
                    _ => self.decide_membership(element, left, undecided, no),
                }
                self.switch_to(undecided);
                match operator {
                    BinaryOperator::Subtract => self.decide_membership(element, right, no, yes),
                    _ => self.decide_membership(element, right, yes, no),
                }
            }
            _ => {
                let (value, size) = (self.set(set, None), self.tree[set.ty].size);
                self.decide_bit(element, value, size, yes, no);
            }
        }
    }

    fn decide_constant_membership(
        &mut self,
        element: Number,
        members: &Members,
        yes: Block,
        no: Block,
    ) {
        let runs = runs(members, element.bounds);
        let comparisons: usize = runs.iter().map(|run| run.count().min(2) as usize).sum();
        if comparisons > MOST_COMPARISONS {
            let size = set_bytes(&self.tree.target, runs[runs.len() - 1].high);
            let set = self.constant_set(members, size);
            return self.decide_bit(element, set, size, yes, no);
        }
        let signedness = element.signedness();
        for run in runs {
            let mut condition = Condition::Equal;
            if run.low < run.high {
                let below = self.test_with(Condition::Less(signedness), element.value, run.low);
                self.jump_if(below, no);
                condition = Condition::LessOrEqual(signedness);
            }
            let inside = self.test_with(condition, element.value, run.high);
            self.jump_if(inside, yes);
        }
        self.jump(no, &[]);
    }

    fn jump_if_matches(&mut self, element: Number, member: &SetMember, yes: Block) {
        let first = self.number(&member.first);
        let reached = self.at_most(first, element);
        let Some(last) = &member.last else {
            return self.jump_if(Test { condition: Condition::Equal, ..reached }, yes);
        };
        let last = self.number(last);
        self.when(reached, |this| {
            let inside = this.at_most(element, last);
            this.jump_if(inside, yes);
        });
    }

    /// Compares two numbers of any types, in the narrowest type that holds both.
    pub fn at_most(&mut self, left: Number, right: Number) -> Test {
        let both = Number { bounds: left.bounds.union(right.bounds), ..left };
        let signedness = both.signedness();
        if !all(Type::I32, signedness).covers(both.bounds) {
            return self.at_most_across_signs(left, right);
        }
        let narrowest =
            [Type::I8, Type::I16].into_iter().find(|&ty| all(ty, signedness).covers(both.bounds));
        let [left, right] = [left, right].map(|it| self.resize(it, narrowest.unwrap_or(Type::I32)));
        Test::new(Condition::LessOrEqual(signedness), left, right)
    }

    /// No type holds both a negative number and a large `longword`, so 0 and 1 stand in for them.
    fn at_most_across_signs(&mut self, left: Number, right: Number) -> Test {
        let values = [left, right].map(|it| self.resize(it, Type::I32));
        let signed = usize::from(right.bounds.low < 0);
        let negative = self.test_with(Condition::Less(Signedness::Signed), values[signed], 0);
        let [left, right] = [0, 1].map(|side| {
            self.unless(values[side], negative, |it| it.integer(Type::I32, (side != signed).into()))
        });
        Test::new(Condition::LessOrEqual(Signedness::Unsigned), left, right)
    }

    fn decide_bit(&mut self, element: Number, set: Value, size: u32, yes: Block, no: Block) {
        let room = Bounds::new(0, 8 * i64::from(size) - 1);
        let Some(bounds) = intersection(element.bounds, room) else { return self.jump(no, &[]) };
        if bounds != element.bounds {
            let beyond = Condition::Greater(Signedness::Unsigned);
            let outside = self.test_with(beyond, element.value, bounds.high);
            self.jump_if(outside, no);
        }
        let value = self.resize(element, member_type(bounds));
        let member = Number { value, bounds };
        let (bits, bit) = match self.symbols.set_type(size) {
            Some(_) => (set, self.bit_in_integer(member, size)),
            None => {
                let (address, bit) = self.bit_in_memory(set, size, member);
                (self.load(address, Type::I8, Access::Untyped), bit)
            }
        };
        let found = self.binary(BinaryOp::And, bits, bit);
        let test = self.test_with(Condition::NotEqual, found, 0);
        self.branch(test, yes, no);
    }

    /// The address of the byte that holds a member, and its bit there.
    pub fn bit_in_memory(&mut self, set: Value, size: u32, member: Number) -> (Value, Value) {
        let last = i64::from(size) - 1;
        if let Some(known) = self.body.as_integer(member.value) {
            let byte = if self.sets_descend() { last - known / 8 } else { known / 8 };
            return (self.offset(set, byte), self.integer(Type::I8, 1 << (known % 8)));
        }
        let mut byte =
            self.binary_with(BinaryOp::ShiftRight(Signedness::Unsigned), member.value, 3);
        let mut bounds = Bounds::new(0, member.bounds.high / 8);
        if self.sets_descend() {
            let from = self.like(byte, last);
            byte = self.binary(BinaryOp::Subtract, from, byte);
            bounds = Bounds::new(last - bounds.high, last);
        }
        let address = self.indexed(set, Number { value: byte, bounds }, 0, 1);
        let low_bits = self.resize(member, Type::I8);
        let value = self.binary_with(BinaryOp::And, low_bits, 7);
        (address, self.bit_in_integer(Number { value, bounds: Bounds::new(0, 7) }, 1))
    }

    /// The set of `size` bytes that has just this `I8` member.
    pub fn bit_in_integer(&mut self, member: Number, size: u32) -> Value {
        let ty = super::symbols::integer_type(size);
        let (target, descends) = (self.tree.target, self.sets_descend());
        // Only a CPU with 32-bit registers shifts by a variable count as fast as it indexes.
        if target.pointer_bytes == 4 || self.body.as_integer(member.value).is_some() {
            let mut count = member.value;
            if target.big_endian && size > 1 && !descends {
                count = self.binary_with(BinaryOp::Xor, count, 8 * i64::from(size - 1));
            }
            let one = self.integer(ty, 1);
            return self.binary(BinaryOp::ShiftLeft, one, count);
        }
        let home = |n: u32| if descends { size - 1 - n / 8 } else { n / 8 };
        let singleton = |n: u32| (0..size).map(move |byte| u8::from(byte == home(n)) << (n % 8));
        let table: Vec<u8> = (0..8 * size).flat_map(singleton).collect();
        let table = self.constant_address(&table, target.alignment);
        let address = self.indexed(table, member, 0, size.into());
        self.load(address, ty, Access::Typed)
    }
}
