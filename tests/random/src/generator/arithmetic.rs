//! Integer operations that keep track of their bounds, so that none overflows by accident.

use crosspas_ir::Range;

use super::types::{BYTE, LONGINT, LONGWORD, SMALLINT, WHOLES, WORD, Whole, count};
use super::{Generator, Mood};

/// An integer expression. Of two operands at most one is constant, so the checker folds nothing.
#[derive(Clone)]
pub struct Number {
    pub text: String,
    pub values: Range,
    /// The values that it counts as having when the type of an operation is chosen.
    pub ty: Range,
    pub is_constant: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    And,
    Or,
    Xor,
}

impl Number {
    pub fn of_type(text: String, ty: Range) -> Number {
        Number { text, values: ty, ty, is_constant: false }
    }

    pub fn constant(number: i64) -> Number {
        let text = if number < 0 { format!("({number})") } else { number.to_string() };
        Number { is_constant: true, ..Number::of_type(text, Range::new(number, number)) }
    }

    pub fn cast(self, Whole(name, ty): Whole) -> Number {
        if self.is_constant {
            return Number::constant(ty.low + (self.values.low - ty.low).rem_euclid(count(ty)));
        }
        let values = if self.values.within(ty) { self.values } else { ty };
        Number { values, ..Number::of_type(format!("{name}({})", self.text), ty) }
    }
}

impl Operator {
    fn spelling(self) -> &'static str {
        ["+", "-", "*", "div", "mod", "and", "or", "xor"][self as usize]
    }

    /// Bounds on the result, if it does not fail. `ty` is the type of the operation.
    fn results(self, a: Range, b: Range, ty: Range) -> Range {
        let corners = |apply: fn(i64, i64) -> i64| {
            let corners =
                [a.low, a.high].into_iter().flat_map(|x| [b.low, b.high].map(|y| apply(x, y)));
            corners
                .map(|corner| Range::new(corner, corner))
                .fold(Range::new(i64::MAX, i64::MIN), union)
        };
        let natural_highs = [a, b].map(|range| (range.low >= 0).then_some(range.high));
        match (self, natural_highs) {
            (Operator::Add, _) => corners(|x, y| x + y),
            (Operator::Subtract, _) => corners(|x, y| x - y),
            (Operator::Multiply, _) => corners(i64::saturating_mul),
            (Operator::Div, _) if b.low > 0 || b.high < 0 => corners(|x, y| x / y),
            (Operator::Div, _) => union(a, Range::new(0, 0)),
            (Operator::Mod, [high, _]) => Range::new(0, high.unwrap_or(i64::MAX).min(b.high - 1)),
            (Operator::And, highs) => {
                highs.into_iter().flatten().min().map_or(ty, |high| Range::new(0, high))
            }
            (_, [Some(x), Some(y)]) => {
                Range::new(0, ((x | y) as u64 + 1).next_power_of_two() as i64 - 1)
            }
            _ => ty,
        }
    }
}

pub fn union(a: Range, b: Range) -> Range {
    Range::new(a.low.min(b.low), a.high.max(b.high))
}

fn applied(operator: &str, a: &Number, b: &Number, values: Range, ty: Range) -> Number {
    Number { values, ..Number::of_type(format!("({} {operator} {})", a.text, b.text), ty) }
}

impl Generator {
    pub(super) fn integer(&self) -> Whole {
        if self.style.integer_bits == 16 { SMALLINT } else { LONGINT }
    }

    /// The type that the language works in for operands of these types, if there is one.
    pub(super) fn operation_type(&self, a: Range, b: Range) -> Option<Whole> {
        [self.integer(), WORD, LONGINT, LONGWORD]
            .into_iter()
            .find(|whole| union(a, b).within(whole.1))
    }

    /// Casts the operands if no type holds both, and gives the type of an operation on them.
    pub(super) fn reconciled(&mut self, a: Number, b: Number) -> (Number, Number, Range) {
        if let Some(Whole(_, ty)) = self.operation_type(a.ty, b.ty) {
            return (a, b, ty);
        }
        let whole = self.dice.pick(&[LONGINT, LONGWORD]);
        (a.cast(whole), b.cast(whole), whole.1)
    }

    /// The operation on the operands' true values, widened if need be. None if no type holds it.
    pub(super) fn exact(&self, operator: Operator, a: &Number, b: &Number) -> Option<Number> {
        let attempt = |a: &Number, b: &Number| {
            let Whole(_, ty) = self.operation_type(a.ty, b.ty)?;
            let values = operator.results(a.values, b.values, ty);
            values.within(ty).then(|| applied(operator.spelling(), a, b, values, ty))
        };
        let holders = [LONGINT, LONGWORD]
            .into_iter()
            .filter(|whole| union(a.values, b.values).within(whole.1));
        let mut widened =
            holders.filter_map(|whole| attempt(&a.clone().cast(whole), &b.clone().cast(whole)));
        attempt(a, b).or_else(|| widened.next())
    }

    /// `number + step`, if some integer type holds both and the sum.
    pub(super) fn try_shifted(&self, number: Number, step: i64) -> Option<Number> {
        let operator = if step < 0 { Operator::Subtract } else { Operator::Add };
        let sum = |operator, step| self.exact(operator, &number, &Number::constant(step));
        match step {
            0 => Some(number),
            _ => sum(operator, step.abs()).or_else(|| sum(Operator::Add, step)),
        }
    }

    /// The same, where the caller knows that one does.
    pub(super) fn shifted(&self, number: Number, step: i64) -> Number {
        self.try_shifted(number, step).expect("a type holds the sum")
    }

    /// Any operation on any operands, which are changed as much as it takes to be safe.
    pub(super) fn operation(&mut self, operator: Operator, a: Number, b: Number) -> Number {
        let (a, mut b, ty) = self.reconciled(a, b);
        if matches!(operator, Operator::Div | Operator::Mod) {
            b = self.divisor(operator, b, ty);
        }
        let Some(whole @ Whole(_, ty)) = self.operation_type(a.ty, b.ty) else { return a };
        let values = operator.results(a.values, b.values, ty);
        let may_wrap = self.style.mood == Mood::Wrapping && operator != Operator::Div;
        if values.within(ty) || may_wrap {
            let values = if values.within(ty) { values } else { ty };
            return applied(operator.spelling(), &a, &b, values, ty);
        } else if self.dares() {
            let a = if whole == SMALLINT { self.plain(a) } else { a };
            return applied(operator.spelling(), &a, &b, ty, ty);
        }
        if self.dice.chance(if self.style.has_long_integers { 60 } else { 15 })
            && let Some(widened) = self.exact(operator, &a, &b)
        {
            return widened;
        }
        if operator == Operator::Div {
            return a;
        }
        let most = ty.high.min(LONGINT.1.high);
        let most = if operator == Operator::Multiply { most.isqrt() } else { most / 2 };
        let tame = Range::new(ty.low.max(-most), most);
        let (a, b) = (self.fit(a, tame), self.fit(b, tame));
        self.exact(operator, &a, &b).unwrap_or(a)
    }

    /// The same value, which counts neither as a byte nor as bits. Those are let off some checks,
    /// so a program could pass them and yet do something else with checks off.
    fn plain(&self, number: Number) -> Number {
        let zero =
            Number { values: Range::new(0, 0), ..Number::of_type("zero".into(), SMALLINT.1) };
        self.exact(Operator::Subtract, &number, &zero).unwrap_or(number)
    }

    fn divisor(&mut self, operator: Operator, number: Number, ty: Range) -> Number {
        if operator == Operator::Div && ty.low < 0 && self.dice.chance(25) {
            let (least, most) = (self.dice.pick(&[ty.low, -17, -17]), self.dice.pick(&[-1, -2]));
            return self.fit(number, Range::new(least, most));
        }
        let least = if !number.is_constant && self.dares() { 0 } else { 1 };
        let most = self.dice.pick(&[ty.high, ty.high, 255, 16]);
        let divisor = self.fit(number, Range::new(least, most));
        if divisor.values.high > 0 { divisor } else { Number::constant(3) }
    }

    pub(super) fn shift(&mut self, number: Number, by: Number) -> Number {
        let most = if number.ty.within(WORD.1) || number.ty.within(SMALLINT.1) { 17 } else { 33 };
        let by = self.fit(by, Range::new(0, most)).cast(BYTE);
        let Whole(_, ty) = self.operation_type(number.ty, by.ty).unwrap_or(LONGINT);
        let is_left = self.dice.chance(50);
        let highest = match is_left {
            true => number.values.high.saturating_mul(1 << by.values.high),
            false => number.values.high >> by.values.low,
        };
        let values =
            if number.values.low >= 0 && highest <= ty.high { Range::new(0, highest) } else { ty };
        applied(if is_left { "shl" } else { "shr" }, &number, &by, values, ty)
    }

    /// Brings a number into a range that some integer type holds, in one of several ways.
    pub(super) fn fit(&mut self, number: Number, range: Range) -> Number {
        if number.values.within(range) {
            return number;
        } else if number.is_constant {
            return Number::constant(self.dice.awkward(range));
        }
        let fills_most =
            |whole: &&Whole| whole.1.within(range) && 2 * count(whole.1) > count(range);
        if let Some(&whole) = WHOLES.iter().find(fills_most).filter(|_| self.dice.chance(85)) {
            return number.cast(whole);
        }
        let length = count(range).min(LONGINT.1.high);
        let natural = if number.values.low >= 0 && number.values.high < length {
            Some(number)
        } else if number.values.low >= 0 && length > 2 && self.dice.chance(15) {
            self.exact(Operator::Div, &number, &Number::constant(number.values.high / length + 1))
        } else if self.dice.chance(45) {
            self.exact(Operator::Mod, &number, &Number::constant(length))
        } else {
            self.exact(Operator::And, &number, &Number::constant((1 << length.ilog2()) - 1))
        };
        let natural = natural.expect("a natural operand keeps a number within its type");
        if natural.values.within(range) { natural } else { self.shifted(natural, range.low) }
    }

    /// Like [`Self::fit`], for a place where a run-time check stands guard.
    pub(super) fn fit_checked(&mut self, number: Number, range: Range) -> Number {
        if number.is_constant
            || !range.within(Range::new(LONGINT.1.low + 1, LONGINT.1.high - 1))
            || !self.dares()
        {
            return self.fit(number, range);
        }
        match self.dice.between(0, 4) {
            0 if number.values.low < 0 => self.plain(number),
            0 => number,
            1 | 2 => self.fit(number, Range::new(range.low - 1, range.high)),
            _ => self.fit(number, Range::new(range.low, range.high + 1)),
        }
    }
}
