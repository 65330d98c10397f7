//! A number that is loaded from where an address is stored, as in a variant, is that address.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crosspas_ir::{Body, Op, Value};

use super::facts::{Fact, Facts, Holder, Node};
use super::handed;

/// A parameter that may point at more places than this in its variables may point anywhere in them.
const MOST_DISPLACEMENTS: usize = 32;

/// The bytes of a cell that an access reaches, counted from `base`.
pub struct Bytes {
    pub cell: Node,
    pub base: Node,
    pub offsets: Range<i64>,
}

#[derive(Default)]
pub struct Puns {
    pub addresses: Vec<Bytes>,
    /// Each with the number that is loaded.
    pub numbers: Vec<(Bytes, Node)>,
    /// The cells that may hold an address at any offset.
    pub shifted: Vec<Node>,
    /// For a base, the parameters that are given an address so many bytes from it.
    pub arguments: BTreeMap<Node, Vec<(Node, i64)>>,
}

/// How far an address is from its base, leaving out any index.
pub fn displacement(body: &Body, address: Value) -> i64 {
    match body[address].op {
        Op::Offset(base, index) => {
            let bytes = body.as_integer(index).map_or(0, |it| body[index].ty.signed(it));
            displacement(body, base) + bytes
        }
        Op::Global(_, start) | Op::Slot(_, start) => start.into(),
        _ => 0,
    }
}

impl Puns {
    pub fn add_to(&self, facts: &mut Facts) {
        let (displacements, start) = (self.displacements(), BTreeSet::from([0]));
        let ranges = |Bytes { base, offsets, .. }: &Bytes| {
            let all = displacements.get(base).unwrap_or(&start);
            let moved = all.iter().map(|&by| offsets.start + by..offsets.end.saturating_add(by));
            (all.len() <= MOST_DISPLACEMENTS).then(|| Vec::from_iter(moved))
        };
        let mut stored = BTreeSet::new();
        let mut shifted: BTreeSet<_> = self.shifted.iter().map(|&cell| facts.class(cell)).collect();
        for bytes in &self.addresses {
            let class = facts.class(bytes.cell);
            match ranges(bytes) {
                Some(ranges) => stored.extend(ranges.into_iter().flatten().map(|at| (class, at))),
                None => _ = shifted.insert(class),
            }
        }
        for (bytes, number) in &self.numbers {
            let class = facts.class(bytes.cell);
            let meets =
                |it: Range<i64>| stored.range((class, it.start)..(class, it.end)).next().is_some();
            let is_pun = match ranges(bytes) {
                Some(ranges) => ranges.into_iter().any(meets),
                None => meets(i64::MIN..i64::MAX),
            };
            if is_pun || shifted.contains(&class) {
                facts.imply(handed(*number), Fact::Handed(Holder::Addresses(bytes.cell)));
            }
        }
    }

    /// How far into its variable each parameter may point. Any other base is taken to be at the start.
    fn displacements(&self) -> BTreeMap<Node, BTreeSet<i64>> {
        let parameters = self.arguments.values().flatten();
        let mut found: BTreeMap<_, _> = parameters.map(|it| (it.0, BTreeSet::new())).collect();
        let starts = self.arguments.keys().filter(|base| !found.contains_key(base));
        let mut work = Vec::from_iter(starts.map(|&base| (base, 0)));
        while let Some((base, at)) = work.pop() {
            for &(parameter, offset) in self.arguments.get(&base).into_iter().flatten() {
                let own = found.get_mut(&parameter).expect("every parameter is there");
                if own.len() <= MOST_DISPLACEMENTS && own.insert(at + offset) {
                    work.push((parameter, at + offset));
                }
            }
        }
        found
    }
}
