//! Integer expressions and conditions, which never fail a check.

use std::rc::Rc;

use crosspas_ir::Range;

use super::Writer;
use super::dialects::Arithmetic;
use super::model::{Value, wrapped};
use super::types::Type;

type Operator<T> = (&'static str, fn(i64, i64) -> T);

/// The first three are in every dialect.
const OPERATORS: [Operator<i64>; 6] = [
    ("+", |a, b| a + b),
    ("-", |a, b| a - b),
    ("*", i64::wrapping_mul),
    ("and", |a, b| a & b),
    ("or", |a, b| a | b),
    ("xor", |a, b| a ^ b),
];

const DIVISIONS: [Operator<i64>; 2] = [("div", |a, b| a / b), ("mod", |a, b| a % b)];
const SHIFTS: [Operator<i64>; 2] = [("shl", |a, b| a << b), ("shr", |a, b| a >> b)];

const COMPARISONS: [Operator<bool>; 4] =
    [("=", |a, b| a == b), ("<>", |a, b| a != b), ("<", |a, b| a < b), (">=", |a, b| a >= b)];

/// The product of two remainders of this fits 16 bits.
const SAFE_MODULUS: i64 = 181;

/// The variable that is set from outside, so that the optimiser cannot know it.
fn zero() -> Value {
    Value { text: "zero".into(), ..Value::literal(0) }
}

fn bounds(ty: &Type) -> Range {
    ty.range().expect("it is a scalar")
}

fn is_within(inner: Range, outer: Range) -> bool {
    outer.low <= inner.low && inner.high <= outer.high
}

fn cast(value: Value, name: &str, range: Range) -> Value {
    let text = format!("{name}({})", value.text);
    value.map(text, range, move |number| wrapped(number, range))
}

fn remainder(value: Value, modulus: i64) -> Value {
    let text = format!("({} mod {modulus})", value.text);
    value.map(text, Range::new(1 - modulus, modulus - 1), move |number| number % modulus)
}

impl Writer {
    fn has_casts(&self) -> bool {
        self.dialect.arithmetic == Arithmetic::Casts
    }

    /// A value for a variable of that type.
    pub(super) fn value(&mut self, ty: &Type) -> Value {
        let depth = self.dice.pick(&[0, 0, 1, 1, 2]);
        let is_own = self.has_casts() && !ty.is_char() && self.dice.chance(70);
        let inner = if is_own { self.type_named(&ty.name) } else { self.some_integer() };
        let value = self.part(|it| it.expression(&inner, depth));
        self.fit(value.unwrap_or_else(zero), ty)
    }

    /// One that reads no variable but `zero`.
    pub(super) fn first_value(&mut self, ty: &Type) -> Value {
        let literal = self.literal(ty);
        if self.dice.chance(50) {
            return literal;
        }
        let is_own = self.has_casts() && !ty.is_char();
        let inner = if is_own { self.type_named(&ty.name) } else { self.types[0].clone() };
        let sum = self.combine(&inner, zero(), OPERATORS[0], literal);
        self.fit(sum, ty)
    }

    fn literal(&mut self, ty: &Type) -> Value {
        let Range { low, high } = bounds(ty);
        Value::literal(self.dice.awkward(Range::new(low + i64::from(low < 0), high)))
    }

    fn expression(&mut self, ty: &Rc<Type>, depth: u32) -> Value {
        if depth == 0 {
            return if self.dice.chance(25) { self.literal(ty) } else { self.leaf(ty, 2) };
        }
        let left = if depth == 1 { self.leaf(ty, 2) } else { self.expression(ty, depth - 1) };
        let is_unsigned = self.has_casts() && bounds(ty).low == 0;
        let (operator, right) = match self.dice.between(0, 11) {
            0 if is_unsigned => {
                (self.dice.pick(&SHIFTS), Value::literal(self.dice.pick(&[1, 4, 7, 8])))
            }
            1 if is_unsigned && self.style.has_division => {
                let divisor = self.leaf(ty, 1);
                let odd = self.combine(ty, divisor, OPERATORS[4], Value::literal(1));
                (self.dice.pick(&DIVISIONS), odd)
            }
            1 if !self.has_casts() => {
                (self.dice.pick(&DIVISIONS), Value::literal(self.dice.between(1, 99)))
            }
            _ => {
                let count = if self.has_casts() { OPERATORS.len() } else { 3 };
                (self.dice.pick(&OPERATORS[..count]), self.expression(ty, 0))
            }
        };
        self.combine(ty, left, operator, right)
    }

    fn leaf(&mut self, ty: &Rc<Type>, depth: u32) -> Value {
        let counter = self.dice.pick_from(&self.context.counters).cloned();
        counter.filter(|_| self.dice.chance(25)).unwrap_or_else(|| {
            let ty = if self.dice.chance(60) { ty.clone() } else { self.some_scalar() };
            self.source(&ty, depth).read()
        })
    }

    /// An operand that has the type, where that decides the width of the operation.
    fn operand(&self, ty: &Type, value: Value) -> Value {
        let is_literal = value.text.trim_matches(['(', ')']).parse::<i64>().is_ok();
        match self.dialect.arithmetic {
            Arithmetic::Casts if value.range != bounds(ty) && !is_literal => {
                cast(value, &ty.name, bounds(ty))
            }
            Arithmetic::Checked if !is_within(value.range, Range::new(-99, 99)) => {
                remainder(value, SAFE_MODULUS)
            }
            _ => value,
        }
    }

    fn combine(&self, ty: &Type, left: Value, (sign, apply): Operator<i64>, right: Value) -> Value {
        let (left, right, range) = (self.operand(ty, left), self.operand(ty, right), bounds(ty));
        let name = if self.has_casts() { &ty.name[..] } else { "" };
        Value::new(format!("{name}({} {sign} {})", left.text, right.text), range, move |world| {
            wrapped(apply((left.of)(world), (right.of)(world)), range)
        })
    }

    /// Folds a value into a checksum of type `word`.
    pub(super) fn digest(&self, word: &Type, sum: Value, value: Value) -> Value {
        let shifted = self.combine(word, sum, OPERATORS[2], Value::literal(3));
        self.combine(word, shifted, OPERATORS[0], value)
    }

    pub(super) fn fit(&self, value: Value, ty: &Type) -> Value {
        match bounds(ty) {
            range if is_within(value.range, range) => value,
            range if self.has_casts() => {
                cast(value, if ty.is_char() { "byte" } else { &ty.name }, range)
            }
            _ => self.confine(value, Range::new(0, 99)),
        }
    }

    /// Brings a value within small bounds that are not negative.
    pub(super) fn confine(&self, value: Value, range: Range) -> Value {
        if is_within(value.range, range) {
            return value;
        }
        let value = if self.has_casts() { cast(value, "byte", Range::new(0, 255)) } else { value };
        let rest = remainder(value, range.high - range.low + 1);
        let text = format!("(abs{} + {})", rest.text, range.low);
        rest.map(text, range, move |number| number.abs() + range.low)
    }

    pub(super) fn index(&mut self, range: Range) -> Value {
        let counters = self.context.counters.iter().filter(|it| is_within(it.range, range));
        let counter = self.dice.pick_from(counters).cloned();
        match (self.dice.between(0, 9), counter) {
            (0..=7, Some(counter)) => counter,
            (0..=2, None) => {
                let ty = self.some_scalar();
                let value = self.leaf(&ty, 0);
                self.confine(value, range)
            }
            _ => {
                let number = self.dice.between(range.low, range.high);
                self.perhaps_hidden(number)
            }
        }
    }

    /// A number that the optimiser knows half of the time.
    pub(super) fn perhaps_hidden(&mut self, number: i64) -> Value {
        let literal = Value::literal(number);
        if self.dice.chance(50) {
            return literal;
        }
        Value { text: format!("(zero + {})", literal.text), ..literal }
    }

    pub(super) fn condition(&mut self) -> Value {
        let ty = self.some_integer();
        let left = self.leaf(&ty, 2);
        if self.dice.chance(40) {
            return Value::condition(format!("odd({})", left.text), move |it| {
                (left.of)(it) & 1 == 1
            });
        }
        let (right, (sign, holds)) = (self.expression(&ty, 0), self.dice.pick(&COMPARISONS));
        let (left, right) = (self.operand(&ty, left), self.operand(&ty, right));
        let text = format!("{} {sign} {}", left.text, right.text);
        Value::condition(text, move |world| holds((left.of)(world), (right.of)(world)))
    }
}
