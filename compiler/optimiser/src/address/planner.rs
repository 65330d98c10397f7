//! Decides which indexes are worth a shadow, and which of them can then die.

use std::collections::{BTreeMap, BTreeSet};

use crosspas_ir::{
    Block, Body, Linkage, LoopId, Op, Range, Signedness, Table, Target, Terminator, Test, Type,
    Value,
};

use super::pointers::{Access, Family, Plan};
use super::web::{Traffic, User};
use crate::pass::Context;
use crate::range::interval::{self, hull, scaled, width};
use crate::scalar::multiplication_cost;

/// How many accesses of one family are looked at, which keeps the search linear.
const MOST_ACCESSES: usize = 256;

/// What pays best for an index.
#[derive(Clone, Copy, PartialEq)]
enum Choice {
    NoShadow,
    ShadowBeside,
    ShadowInstead,
}

pub struct Planner<'a> {
    pub body: &'a Body,
    pub context: &'a Context<'a>,
    pub target: &'a Target,
    pub traffic: &'a Traffic<'a>,
    pub is_shared: &'a Table<Value, bool>,
    /// How many addresses that no plan covers each value is a term of.
    pub pending: Table<Value, usize>,
    /// How many pointers each loop has been given.
    pub pointers: Table<LoopId, u32>,
}

impl Planner<'_> {
    /// The plans that pay for some accesses of one family.
    pub fn plan(&mut self, family: &Family, accesses: Vec<Access>) -> Vec<Plan> {
        let mut plans = self.group(family, accesses);
        // The indexes of one array may be compared with one another, so first suppose that all go.
        for plan in &mut plans {
            plan.replaces = true;
            plan.accesses.iter().for_each(|access| self.pending[access.index] -= 1);
        }
        loop {
            let choices: Vec<_> = plans.iter().map(|plan| self.judge(plan, &plans)).collect();
            let mut is_stable = true;
            for (plan, &choice) in plans.iter_mut().zip(&choices) {
                if plan.replaces && choice != Choice::ShadowInstead {
                    (plan.replaces, is_stable) = (false, false);
                }
            }
            if is_stable {
                let judged = plans.into_iter().zip(choices);
                let accepted = judged.filter(|(plan, choice)| self.accept(plan, *choice));
                return accepted.map(|(plan, _)| plan).collect();
            }
        }
    }

    /// Whether a plan stands. The counts are brought up to date.
    fn accept(&mut self, plan: &Plan, choice: Choice) -> bool {
        let stands = plan.replaces || choice == Choice::ShadowBeside;
        if stands {
            self.pointers[plan.family.region] += u32::from(!plan.replaces);
        } else {
            plan.accesses.iter().for_each(|access| self.pending[access.index] += 1);
        }
        stands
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
        for access in accesses.into_iter().take(MOST_ACCESSES) {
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
                recoverable: BTreeSet::new(),
            });
        }
        for plan in &mut plans {
            let members = plan.web.members();
            plan.recoverable = members.filter(|&member| self.can_recover(plan, member)).collect();
        }
        plans
    }

    /// Costs are in halves of an addition.
    fn judge(&self, plan: &Plan, all: &[Plan]) -> Choice {
        let Plan { family, accesses, web, .. } = plan;
        let scaling = 2 * multiplication_cost(self.target, family.scale);
        let is_static = family.fixed.is_empty() && self.body[family.base].op.is_constant();
        let (address, step, old_step) = match self.target.indexed_addressing {
            _ if plan.stays_index => (scaling / 2, 1, 1),
            true => (scaling + 1 + i64::from(!is_static), 1, 1),
            false => (scaling + 3, 2, if family.ty == Type::I8 { 1 } else { 2 }),
        };

        if plan.stays_index && (scaling == 0 || !accesses.iter().all(|it| it.in_byte)) {
            return Choice::NoShadow;
        }
        // An accumulator indexes bytes for nothing, and an index that may wrap has to stay.
        let is_short =
            |it: &Access| self.traffic.range(self.body, it.index, family.sign).high < 128;
        let has_accumulators = self.target.indexed_addressing && self.target.narrowest_bytes == 1;
        if web.wraps && has_accumulators && scaling == 0 && accesses.iter().all(is_short) {
            return Choice::NoShadow;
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
        let comparable = |other: &&Plan| {
            other.replaces && !other.stays_index && !plan.stays_index && !other.web.wraps
        };
        let others: Vec<&Plan> = all.iter().filter(comparable).collect();
        let replacing = self
            .cost_of_replacing(plan, &others)
            .map(|cost| steps * old_step - cost * (scaling + 3));
        if replacing.is_some_and(|saved| saved > 0 && gain + saved > 0) {
            return Choice::ShadowInstead;
        }
        let has_room = self.pointers[family.region] < self.target.pointer_registers.max(3);
        let pays = gain + steps / 4 > 0 && has_room && self.context.wants_speed();
        if pays { Choice::ShadowBeside } else { Choice::NoShadow }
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
        scaled(range, scale)
    }

    /// How often the index would have to be recovered from its shadow. None if it must stay.
    fn cost_of_replacing(&self, plan: &Plan, others: &[&Plan]) -> Option<i64> {
        if !plan.stays_index && self.traffic.may_be_undefined(self.body, plan.family.base) {
            return None;
        }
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
                if !is_inside(block) && plan.recoverable.contains(&member) {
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
        let both = hull(self.scaled_range(plan, test.left), self.scaled_range(plan, test.right));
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
            let read = scaled(self.traffic.range(self.body, value, sign), scale);
            read == self.scaled_range(plan, value)
                && !interval::is_full(ty, self.traffic.range(self.body, value, sign))
        });
        scale > 0 && is_ordered && self.cannot_wrap(plan, both)
    }

    /// No variable starts below address 2 or ends in the last 16 bytes of the address space, unless
    /// it is imported: assembly may put that anywhere.
    fn cannot_wrap(&self, plan: &Plan, scaled: Range) -> bool {
        if plan.stays_index {
            return scaled.within(Range::all_unsigned(Type::I8));
        }
        let size = match self.body[plan.family.base].op {
            Op::Global(global, _) => match &self.context.module.globals[global] {
                global if global.linkage == Linkage::Imported => return false,
                global => global.size,
            },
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
