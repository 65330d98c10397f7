//! Strength reduction. An index that moves through a loop gets a shadow that is already scaled
//! and added to its base, and moves with it. If the index then serves only for tests and after
//! the loop, those are rewritten in terms of the shadow, and it dies.

use std::collections::BTreeMap;

use crosspas_ir::{
    Block, Body, LoopId, Op, Range, Signedness, Table, Target, Terminator, Test, Type, Value,
};

use super::shadow::Shadower;
use super::web::{Traffic, User, Web};
use super::{Linear, Linears, Term};
use crate::edit::add_preheaders;
use crate::pass::Context;
use crate::range::interval::{self, width};
use crate::range::{Ranges, product};
use crate::scalar::multiplication_cost;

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

pub struct Access {
    pub address: Value,
    pub index: Value,
    pub constant: i64,
    /// Whether the scaled index fits in a byte.
    in_byte: bool,
    /// Whether it does so once a constant is added.
    by_byte: bool,
}

pub struct Plan {
    pub family: Family,
    pub accesses: Vec<Access>,
    pub web: Web,
    /// Whether the shadow is only scaled, and stays a byte.
    pub stays_index: bool,
    /// Whether the index is to die.
    pub replaces: bool,
}

struct Planner<'a> {
    body: &'a Body,
    context: &'a Context<'a>,
    target: &'a Target,
    traffic: &'a Traffic<'a>,
    is_shared: &'a Table<Value, bool>,
    /// How many addresses that no plan covers each value is a term of.
    pending: Table<Value, usize>,
    /// How many pointers each loop has been given.
    pointers: Table<LoopId, u32>,
}

pub fn walk_pointers(body: &mut Body, context: &Context) -> bool {
    let count = body.blocks.len();
    let (target, shape) = (context.target(), &add_preheaders(body));
    if shape.loops.all.is_empty() || !super::computes_addresses(body, &shape.flow.order) {
        return body.blocks.len() != count;
    }
    let ranges = &Ranges::new(body, shape);
    let linears = Linears::new(body, target, &shape.flow.order, ranges);
    let values: Vec<Value> = crate::analysis::operations(body, &shape.flow.order).collect();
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
    !plans.is_empty() || body.blocks.len() != count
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

impl Planner<'_> {
    fn plan(&mut self, family: &Family, accesses: Vec<Access>) -> Vec<Plan> {
        let mut plans = self.group(family, accesses);
        // The indexes of one array may be compared with one another, so first suppose that all go.
        let mut candidates: Vec<bool> = plans.iter().map(|_| true).collect();
        for plan in &plans {
            plan.accesses.iter().for_each(|access| self.pending[access.index] -= 1);
        }
        loop {
            let verdicts: Vec<_> =
                plans.iter().map(|plan| self.judge(plan, &plans, &candidates)).collect();
            let replaced: Vec<bool> =
                verdicts.iter().zip(&candidates).map(|(v, &c)| c && *v == Some(true)).collect();
            if replaced == candidates {
                let mut verdicts = verdicts.into_iter().zip(replaced);
                plans.retain_mut(|plan| {
                    let (verdict, replaced) = verdicts.next().expect("there is one for each plan");
                    plan.replaces = replaced;
                    self.settle(plan, verdict == Some(replaced))
                });
                return plans;
            }
            candidates = replaced;
        }
    }

    fn settle(&mut self, plan: &Plan, accepted: bool) -> bool {
        if accepted {
            self.pointers[plan.family.region] += u32::from(!plan.replaces);
        } else {
            plan.accesses.iter().for_each(|access| self.pending[access.index] += 1);
        }
        accepted
    }

    /// Gathers the accesses whose webs meet.
    fn group(&self, family: &Family, accesses: Vec<Access>) -> Vec<Plan> {
        let stays_index = |accesses: &[Access]| {
            self.target.prefers_byte_index && accesses.iter().all(|it| it.by_byte)
        };
        let web_of = |accesses: &[Access]| {
            // A byte shadow wraps along with its index.
            let word = if stays_index(accesses) { family.ty } else { self.target.address_type() };
            let starts =
                accesses.iter().filter_map(|it| Some((self.traffic.home(it.address)?, it.index)));
            self.traffic.web(self.body, family.region, starts.collect(), word, family.sign)
        };
        let mut plans: Vec<Plan> = Vec::new();
        for access in accesses.into_iter().take(256) {
            let mut accesses = vec![access];
            let Some(own) = web_of(&accesses).filter(|web| !web.parameters.is_empty()) else {
                continue;
            };
            for met in plans.extract_if(.., |plan| own.members().any(|it| plan.web.contains(it))) {
                accesses.extend(met.accesses);
            }
            let Some(web) = web_of(&accesses) else { continue };
            let stays_index = stays_index(&accesses);
            plans.push(Plan {
                family: family.clone(),
                accesses,
                web,
                stays_index,
                replaces: false,
            });
        }
        plans
    }

    /// None if the plan does not pay; otherwise whether it pays best when the index dies.
    /// Costs are in halves of an addition.
    fn judge(&self, plan: &Plan, all: &[Plan], candidates: &[bool]) -> Option<bool> {
        let Plan { family, accesses, web, .. } = plan;
        let scaling = 2 * multiplication_cost(self.target, family.scale);
        let is_static = family.fixed.is_empty() && self.body[family.base].op.is_constant();
        let (address, step, old_step) = match self.target.indexed_addressing {
            _ if plan.stays_index => (scaling / 2, 1, 1),
            true => (scaling + 1 + i64::from(!is_static), 1, 1),
            false => (scaling + 3, 2, if family.ty == Type::I8 { 1 } else { 2 }),
        };

        if plan.stays_index && (scaling == 0 || !accesses.iter().all(|it| it.in_byte)) {
            return None;
        }
        // An accumulator indexes bytes for nothing, and an index that may wrap has to stay.
        let is_short =
            |it: &Access| self.traffic.range(self.body, it.index, family.sign).high < 128;
        let has_accumulators = self.target.indexed_addressing && self.target.narrowest_bytes == 1;
        if web.wraps && has_accumulators && scaling == 0 && accesses.iter().all(is_short) {
            return None;
        }
        let weight =
            |value| self.traffic.home(value).map_or(0, |home| self.traffic.shape.frequency(home));
        let mut indexes: BTreeMap<Value, i64> = BTreeMap::new();
        for access in accesses {
            // Accesses with one index share their address, unless they lie on different paths.
            let (often, own) = (indexes.entry(access.index).or_default(), weight(access.address));
            *often = (*often + own).min(weight(access.index).max(own).max(*often));
        }
        let steps: i64 = web.steps.iter().map(|&it| weight(it)).sum();
        let entering = |&(block, value): &(Block, Value)| {
            let is_free = is_static && self.body[value].op.is_constant();
            self.traffic.shape.frequency(block) * if is_free { 0 } else { address + 1 }
        };
        let entries: i64 = web.sources.iter().map(entering).sum();
        let gain = indexes.values().sum::<i64>() * address - steps * step - entries;
        let others =
            all.iter().zip(candidates).filter(|(_, candidate)| **candidate).map(|(plan, _)| plan);
        let comparable =
            |other: &&Plan| !other.stays_index && !plan.stays_index && !other.web.wraps;
        let others: Vec<&Plan> = others.filter(comparable).collect();
        let replacing = self
            .cost_of_replacing(plan, &others)
            .map(|cost| steps * old_step - cost * (scaling + 3));
        if replacing.is_some_and(|saved| saved > 0 && gain + saved > 0) {
            return Some(true);
        }
        let has_room = self.pointers[family.region] < self.target.pointer_registers.max(3);
        (gain + steps / 4 > 0 && has_room && self.context.wants_speed()).then_some(false)
    }

    fn scaled_range(&self, plan: &Plan, value: Value) -> Range {
        let Family { sign, scale, ty, .. } = plan.family;
        let range = |sign| self.traffic.range(self.body, value, sign);
        let is_word = ty == self.target.address_type();
        let range = if is_word {
            interval::narrower(range(Signedness::Signed), range(sign))
        } else {
            range(sign)
        };
        product(range, interval::exactly(scale))
    }

    /// How often the index would have to be recovered from its shadow. None if it must stay.
    fn cost_of_replacing(&self, plan: &Plan, others: &[&Plan]) -> Option<i64> {
        let shape = self.traffic.shape;
        let is_inside = |block| shape.loops.contains(plan.family.region, block);
        let mut cost = 0;
        for member in plan.web.members() {
            if self.pending[member] > 0 || plan.web.wraps {
                return None;
            }
            for &user in &self.traffic.users[member] {
                let (block, test) = match user {
                    User::Operation(it) | User::Edge(it) if plan.web.contains(it) => continue,
                    User::Operation(it) if self.only_serves_addresses(it) => continue,
                    User::Operation(it) | User::Edge(it) => (self.traffic.home(it)?, None),
                    User::Ending(block) => match self.body[block].terminator {
                        Terminator::Branch { test, .. } => (block, Some(test)),
                        _ => (block, None),
                    },
                };
                if !is_inside(block) && self.can_recover(plan, member) {
                    cost += shape.frequency(block);
                } else if !is_inside(block) || !self.can_convert(plan, others, test?) {
                    return None;
                }
            }
        }
        Some(cost)
    }

    fn only_serves_addresses(&self, value: Value) -> bool {
        match self.body[value].op {
            Op::Assume(..) | Op::Offset(..) => true,
            ref op => op.is_pure() && !self.is_shared[value],
        }
    }

    fn can_recover(&self, plan: &Plan, member: Value) -> bool {
        let shadow = if plan.stays_index {
            Range::all_unsigned(Type::I8)
        } else {
            Range::all_signed(self.target.address_type())
        };
        plan.family.scale.count_ones() == 1
            && plan.family.scale > 0
            && self.scaled_range(plan, member).within(shadow)
    }

    /// Whether the shadows of two values compare as the values do.
    fn can_convert(&self, plan: &Plan, others: &[&Plan], test: Test) -> bool {
        let Family { region, scale, ty, .. } = plan.family;
        let is_fixed = |value| !self.traffic.changes_in(region, value);
        let has_shadow = |value| {
            is_fixed(value)
                || plan.web.contains(value)
                || others.iter().any(|it| it.web.contains(value))
        };
        let (left, right) =
            (self.scaled_range(plan, test.left), self.scaled_range(plan, test.right));
        let both = Range::new(left.low.min(right.low), left.high.max(right.high));
        let shadow = if plan.stays_index { Type::I8 } else { self.target.address_type() };
        if !has_shadow(test.left) || !has_shadow(test.right) {
            return false;
        }
        let Some(sign) = test.condition.signedness() else {
            let counts_down = self.target.prefers_count_down
                && !plan.stays_index
                && plan.web.members().count() == 2
                && width(both) / scale.abs() < 256 << (8 * (self.target.word_bytes - 1));
            return width(both) <= shadow.unsigned(-1) && !counts_down;
        };
        let is_ordered = [test.left, test.right].into_iter().all(|value| {
            let read =
                product(self.traffic.range(self.body, value, sign), interval::exactly(scale));
            read == self.scaled_range(plan, value)
                && !interval::is_full(ty, self.traffic.range(self.body, value, sign))
        });
        scale > 0 && is_ordered && self.cannot_wrap(plan, both)
    }

    /// No variable starts below address 2 or ends in the last 16 bytes of the address space.
    fn cannot_wrap(&self, plan: &Plan, scaled: Range) -> bool {
        if plan.stays_index {
            return scaled.within(Range::all_unsigned(Type::I8));
        }
        let size = match self.body[plan.family.base].op {
            Op::Global(global, _) => self.context.module.globals[global].size,
            Op::Slot(slot, _) => self.body.slots[slot].size,
            _ => return false,
        };
        // The address bus of a CPU with 32-bit pointers is narrower than they are.
        let slack = if self.target.pointer_bytes == 4 { 1 << 24 } else { 15 };
        let start = plan.least_constant();
        let allowed = Range::new(-2 - start, i64::from(size) + slack - start);
        plan.family.fixed.is_empty() && scaled.within(allowed)
    }
}

impl Plan {
    /// The constant that is built into the shadow, so that what is left is not negative.
    pub fn least_constant(&self) -> i64 {
        self.accesses.iter().map(|access| access.constant).min().unwrap_or(0)
    }
}
