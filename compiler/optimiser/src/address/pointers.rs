//! Strength reduction. An index that moves through a loop gets a shadow that is already scaled
//! and added to its base, and moves with it. If the index then serves only for tests and after
//! the loop, those are rewritten in terms of the shadow, and it dies.

use std::collections::{BTreeMap, BTreeSet};

use crosspas_ir::{Body, LoopId, Range, Signedness, Target, Type, Value};

use super::planner::Planner;
use super::shadow::Shadower;
use super::web::{Traffic, Web};
use super::{Linear, Linears, Term, computes_addresses};
use crate::analysis::operations;
use crate::edit::add_preheaders;
use crate::pass::Context;
use crate::range::Ranges;
use crate::range::interval::width;

/// The addresses in one loop that differ by a constant and by the value of one index.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Family {
    pub region: LoopId,
    pub base: Value,
    /// The terms that do not change in the region.
    pub fixed: Vec<Term>,
    pub scale: i64,
    pub sign: Signedness,
    pub ty: Type,
}

/// One address of a family.
pub struct Access {
    pub address: Value,
    pub index: Value,
    pub constant: i64,
    /// Whether the scaled index fits in a byte.
    pub in_byte: bool,
    /// Whether it does so once a constant is added.
    pub by_byte: bool,
}

/// One shadow, and the addresses that it serves.
pub struct Plan {
    pub family: Family,
    pub accesses: Vec<Access>,
    pub web: Web,
    /// Whether the shadow is only scaled, and stays a byte.
    pub stays_index: bool,
    /// Whether the index is to die.
    pub replaces: bool,
    /// The members of the web that can be computed back from their shadows.
    pub recoverable: BTreeSet<Value>,
}

pub fn walk_pointers(body: &mut Body, context: &Context) -> bool {
    let (target, (shape, changed)) = (context.target(), &add_preheaders(body));
    if shape.loops.all.is_empty() || !computes_addresses(body, &shape.flow.order) {
        return *changed;
    }
    let ranges = &Ranges::new(body, shape);
    let linears = Linears::new(body, target, &shape.flow.order, ranges);
    let values: Vec<Value> = operations(body, &shape.flow.order).collect();
    let sums: Vec<_> =
        values.into_iter().filter_map(|it| Some((it, linears.of(body, it)?))).collect();
    let traffic = &Traffic::new(body, shape, ranges);

    let mut pending = body.values.table(0);
    let mut families: BTreeMap<Family, Vec<Access>> = BTreeMap::new();
    for (address, sum) in &sums {
        sum.terms.iter().for_each(|term| pending[term.value] += 1);
        if let Some((family, access)) = classify(body, target, traffic, *address, sum) {
            families.entry(family).or_default().push(access);
        }
    }
    let (is_shared, pointers) = (&linears.is_shared, shape.loops.all.table(0));
    let mut planner = Planner { body, context, target, traffic, is_shared, pending, pointers };
    let plans: Vec<Plan> =
        families.into_iter().flat_map(|(family, all)| planner.plan(&family, all)).collect();
    Shadower::new(body, target, traffic).carry_out(&plans);
    !plans.is_empty() || *changed
}

/// The region is the outermost loop in which just one term changes.
fn classify(
    body: &Body,
    target: &Target,
    traffic: &Traffic,
    address: Value,
    sum: &Linear,
) -> Option<(Family, Access)> {
    let moving = |id| sum.terms.iter().filter(move |term| traffic.changes_in(id, term.value));
    let loops = traffic.shape.loops.enclosing(traffic.home(address)?);
    let steady =
        loops.take_while(|&id| !traffic.changes_in(id, sum.base) && moving(id).count() <= 1);
    let region = steady.last()?;
    let &Term { value: index, sign, scale } =
        moving(region).next().filter(|term| term.scale != 0)?;
    let mut fixed = sum.terms.clone();
    fixed.retain(|term| term.value != index);
    fixed.sort();
    let word = target.address_type();
    let scaled = sum.span_of(word, |term| term.value == index);
    let (in_byte, by_byte) =
        (scaled.within(Range::all_unsigned(Type::I8)), width(sum.span).min(width(scaled)) <= 255);
    let family = Family { region, base: sum.base, fixed, scale, sign, ty: body[index].ty };
    Some((family, Access { address, index, constant: sum.constant, in_byte, by_byte }))
}

impl Plan {
    /// The constant that is built into the shadow, so that what is left is not negative.
    pub fn least_constant(&self) -> i64 {
        self.accesses.iter().map(|access| access.constant).min().unwrap_or(0)
    }
}
