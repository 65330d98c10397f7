//! What is known at one point of a function: a range for each value, and how pairs of values
//! compare. Facts are added on the way down the dominator tree and undone on the way up.

use crosspas_ir::{
    BinaryOp, Body, Condition, Conversion, Op, Range, Signedness, Table, Terminator, Test, Type,
    Value,
};
use rustc_hash::FxHashMap;

use super::interval::{self, constrain, meet, moved, view};

/// The ways in which two values may be ordered, as a set of five bits: equal, or unequal with
/// each of the signed and unsigned orders either way.
#[derive(Clone, Copy, PartialEq)]
struct Orders(u8);

impl Orders {
    const ANY: Orders = Orders(0b11111);

    fn allowed_by(condition: Condition) -> Orders {
        let cases = [(0, 0), (-1, -1), (-1, 1), (1, -1), (1, 1)];
        Orders(cases.into_iter().fold(0, |set, (signed, unsigned)| {
            let is_signed = condition.signedness() == Some(Signedness::Signed);
            set << 1 | u8::from(condition.holds(if is_signed { signed } else { unsigned }, 0))
        }))
    }
}

enum Change {
    Range(Value, Option<Range>),
    Orders((Value, Value), Orders),
}

pub struct Facts {
    ranges: Table<Value, Option<Range>>,
    orders: FxHashMap<(Value, Value), Orders>,
    log: Vec<Change>,
}

impl Facts {
    pub fn new(body: &Body) -> Facts {
        Facts { ranges: body.values.table(None), orders: FxHashMap::default(), log: Vec::new() }
    }

    /// Lets the facts cover values that have been added since.
    pub fn make_room(&mut self, body: &Body) {
        while self.ranges.len() < body.values.len() {
            self.ranges.push(None);
        }
    }

    pub fn mark(&self) -> usize {
        self.log.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for change in self.log.drain(mark..).rev() {
            match change {
                Change::Range(value, old) => self.ranges[value] = old,
                Change::Orders(pair, old) => drop(self.orders.insert(pair, old)),
            }
        }
    }

    fn noted(&self, body: &Body, value: Value) -> Range {
        self.ranges[value]
            .unwrap_or_else(|| interval::normal(range_type(body, value), body.range_of(value)))
    }

    /// What has been learnt of a value's source since it was computed counts too.
    pub fn range(&self, body: &Body, value: Value) -> Range {
        let (ty, noted) = (body[value].ty, self.noted(body, value));
        let derived = match derivation(body, value) {
            Some((source, Step::Plus(number))) => moved(ty, self.noted(body, source), number),
            Some((source, Step::Extend(sign))) => {
                view(body[source].ty, self.noted(body, source), sign)
            }
            None => return noted,
        };
        meet(ty, noted, derived).unwrap_or(noted)
    }

    pub fn suppose(&mut self, value: Value, range: Range) {
        self.log.push(Change::Range(value, self.ranges[value].replace(range)));
    }

    /// Learns that a value is in a range. False if it cannot be.
    pub fn refine(&mut self, body: &Body, mut value: Value, mut range: Range) -> bool {
        loop {
            let ty = body[value].ty;
            let Some(common) = meet(ty, self.range(body, value), range) else { return false };
            if !body[value].op.is_constant() {
                self.suppose(value, common);
            }
            (value, range) = match derivation(body, value) {
                Some((source, Step::Plus(number))) => (source, moved(ty, common, -number)),
                Some((source, Step::Extend(_))) => {
                    (source, interval::normal(body[source].ty, common))
                }
                None => return true,
            };
            // One step back is enough for canonical code, and keeps long chains linear.
            if matches!(derivation(body, value), Some((_, Step::Plus(_)))) {
                return true;
            }
        }
    }

    /// Learns that a test holds. False if it cannot.
    pub fn learn(&mut self, body: &Body, test: Test) -> bool {
        let ty = body[test.left].ty;
        if ty.is_float() {
            return true;
        }
        let (pair, allowed) = key(test);
        let old = self.orders.get(&pair).copied().unwrap_or(Orders::ANY);
        self.orders.insert(pair, Orders(old.0 & allowed.0));
        self.log.push(Change::Orders(pair, old));
        old.0 & allowed.0 != 0
            && [test, test.swapped()].into_iter().all(|Test { condition, left, right }| {
                constrain(ty, condition, self.range(body, left), self.range(body, right))
                    .is_some_and(|range| self.refine(body, left, range))
            })
    }

    pub fn decide(&self, body: &Body, test: Test) -> Option<bool> {
        let ty = body[test.left].ty;
        if ty.is_float() {
            return None;
        }
        let (pair, allowed) = key(test);
        match self.orders.get(&pair) {
            _ if test.left == test.right => Some(test.condition.holds(0, 0)),
            Some(known) if known.0 & allowed.0 == 0 => Some(false),
            Some(known) if known.0 & !allowed.0 == 0 => Some(true),
            _ => {
                let (left, right) = (self.range(body, test.left), self.range(body, test.right));
                interval::decide(ty, test.condition, left, right)
            }
        }
    }

    /// Learns that the edge at `index` is taken. False if it cannot be.
    pub fn follow(&mut self, body: &Body, terminator: &Terminator, index: usize) -> bool {
        match terminator {
            Terminator::Branch { test, .. } => {
                self.learn(body, if index == 0 { *test } else { test.negated() })
            }
            Terminator::Switch { value, cases, .. } => match cases.get(index) {
                Some(case) => self.refine(body, *value, case.labels),
                None => {
                    let (ty, range) = (body[*value].ty, self.range(body, *value));
                    let covered =
                        cases.iter().flat_map(|case| interval::overlaps(ty, range, case.labels));
                    covered.map(|part| interval::width(part) + 1).sum::<i64>()
                        <= interval::width(range)
                }
            },
            _ => true,
        }
    }
}

/// Values without a range of their own are given that of an `I32`.
fn range_type(body: &Body, value: Value) -> Type {
    Some(body[value].ty).filter(|ty| ty.is_integer()).unwrap_or(Type::I32)
}

fn key(test: Test) -> ((Value, Value), Orders) {
    let test = if test.left <= test.right { test } else { test.swapped() };
    ((test.left, test.right), Orders::allowed_by(test.condition))
}

/// An operation that can be undone, so that facts pass through it in both directions.
pub enum Step {
    Plus(i64),
    Extend(Signedness),
}

pub fn derivation(body: &Body, value: Value) -> Option<(Value, Step)> {
    match body[value].op {
        Op::Binary(BinaryOp::Add, source, number)
        | Op::Checked(BinaryOp::Add, _, source, number) => {
            Some((source, Step::Plus(body.as_integer(number)?)))
        }
        Op::Checked(BinaryOp::Subtract, _, source, number) => {
            Some((source, Step::Plus(-body.as_integer(number)?)))
        }
        Op::Convert(Conversion::Extend(sign), source) => Some((source, Step::Extend(sign))),
        _ => None,
    }
}
