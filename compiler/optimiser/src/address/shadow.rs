//! Carries out the plans of strength reduction.

use std::collections::BTreeMap;

use crosspas_ir::Signedness::{Signed, Unsigned};
use crosspas_ir::{BinaryOp, Block, Body, Op, Target, Terminator, Test, Type, Value};
use rustc_hash::FxHashMap;

use super::Term;
use super::linear::emit_sum;
use super::pointers::{Access, Plan};
use super::web::Traffic;
use crate::edit::{Builder, Verdict, rewrite, split_edges};

/// One plan, under way.
struct Shadows<'a> {
    plan: &'a Plan,
    target: &'a Target,
    /// The address for an index of zero.
    origin: Value,
    of: FxHashMap<Value, Value>,
}

pub struct Shadower<'a> {
    body: &'a mut Body,
    target: &'a Target,
    traffic: &'a Traffic<'a>,
}

impl<'a> Shadower<'a> {
    pub fn new(body: &'a mut Body, target: &'a Target, traffic: &'a Traffic<'a>) -> Shadower<'a> {
        Shadower { body, target, traffic }
    }

    pub fn carry_out(mut self, plans: &'a [Plan]) {
        let all: Vec<Shadows> = plans.iter().map(|plan| self.declare(plan)).collect();
        let mut tasks: BTreeMap<Value, Vec<&Shadows>> = BTreeMap::new();
        let mut replaced: FxHashMap<Value, &Shadows> = FxHashMap::default();
        for shadows in &all {
            let Plan { web, accesses, replaces, .. } = shadows.plan;
            for value in web.steps.iter().copied().chain(accesses.iter().map(|it| it.address)) {
                tasks.entry(value).or_default().push(shadows);
            }
            replaced.extend(web.members().filter(|_| *replaces).map(|member| (member, shadows)));
        }
        all.iter().for_each(|shadows| self.pass_arguments(shadows));
        let (order, traffic) = (&self.traffic.shape.flow.order, self.traffic);
        order.iter().for_each(|&block| self.rewrite_ending(block, &replaced));
        rewrite(self.body, order, |builder, value| {
            let mut verdict = Verdict::Keep;
            for shadows in tasks.get(&value).into_iter().flatten() {
                match shadows.plan.accesses.iter().find(|access| access.address == value) {
                    Some(access) => verdict = Verdict::Replace(shadows.address(builder, access)),
                    None => shadows.define_step(builder, traffic, value),
                }
            }
            if !matches!(builder.body[value].op, Op::Assume(..)) {
                builder.map_operands_of(value, |builder, used| {
                    recover_outside(builder, traffic, &replaced, used)
                });
            }
            verdict
        });
    }

    fn declare(&mut self, plan: &'a Plan) -> Shadows<'a> {
        let (family, target) = (&plan.family, self.target);
        let builder = &mut Builder::at_end(self.body, self.traffic.shape.preheader(family.region));
        let mut origin = builder.displace(target, family.base, plan.least_constant());
        if !family.fixed.is_empty() {
            let index = emit_sum(builder, target.address_type(), &family.fixed, 0);
            origin = builder.offset(origin, index);
        }
        let ty = if plan.stays_index { Type::I8 } else { Type::Address };
        let mut of = FxHashMap::default();
        for member in plan.web.members() {
            let shadow = self.body.add_value(Op::Parameter, ty, self.body[member].place);
            self.body[shadow].name = self.body[member].name.clone();
            of.insert(member, shadow);
        }
        Shadows { plan, target, origin, of }
    }

    fn pass_arguments(&mut self, shadows: &Shadows) {
        for &parameter in &shadows.plan.web.parameters {
            let home = self.traffic.home(parameter).expect("it is in the loop");
            let parameters = &mut self.body[home].parameters;
            let position =
                parameters.iter().position(|&it| it == parameter).expect("it is at home");
            parameters.push(shadows.of[&parameter]);
            for &from in &self.traffic.shape.flow.predecessors[home] {
                let mut terminator = self.body[from].terminator.clone();
                for edge in terminator.edges_mut().filter(|edge| edge.block == home) {
                    let builder = &mut Builder::at_end(self.body, from);
                    edge.arguments.push(shadows.shadow(builder, edge.arguments[position]));
                }
                self.body[from].terminator = terminator;
            }
        }
    }

    fn rewrite_ending(&mut self, block: Block, replaced: &FxHashMap<Value, &Shadows>) {
        let traffic = self.traffic;
        let leaves = |to: Block, value: &Value| {
            let region = replaced.get(value).map(|shadows| shadows.plan.family.region);
            region.is_some_and(|region| !traffic.shape.loops.contains(region, to))
        };
        let exits = split_edges(self.body, block, |edge| {
            edge.arguments.iter().any(|it| leaves(edge.block, it))
        });
        for block in exits.into_iter().chain([block]) {
            let mut terminator = self.body[block].terminator.clone();
            let builder = &mut Builder::at_end(self.body, block);
            terminator.map_operands(|used| recover_outside(builder, traffic, replaced, used));
            if let Terminator::Branch { test, .. } = &mut terminator
                && let Some(shadows) = replaced.get(&test.left).or(replaced.get(&test.right))
            {
                let [left, right] =
                    [test.left, test.right].map(|it| shadows.comparable(builder, replaced, it));
                *test = Test::new(test.condition.with_signedness(Unsigned), left, right);
            }
            self.body[block].terminator = terminator;
        }
    }
}

/// Computes a replaced index from its shadow, if the builder is outside the index's loop. Where
/// the shadow does not tell, the index itself lives on.
fn recover_outside(
    builder: &mut Builder,
    traffic: &Traffic,
    replaced: &FxHashMap<Value, &Shadows>,
    value: Value,
) -> Value {
    match replaced.get(&value) {
        Some(shadows)
            if !traffic.shape.loops.contains(shadows.plan.family.region, builder.block)
                && shadows.plan.recoverable.contains(&value) =>
        {
            shadows.recover(builder, value)
        }
        _ => value,
    }
}

impl Shadows<'_> {
    fn scaled(&self, builder: &mut Builder, term: Term) -> Value {
        let ty = if self.plan.stays_index { Type::I8 } else { self.target.address_type() };
        emit_sum(builder, ty, &[term], 0)
    }

    fn shadow(&self, builder: &mut Builder, value: Value) -> Value {
        if let Some(&shadow) = self.of.get(&value) {
            return shadow;
        }
        let family = &self.plan.family;
        let scaled = self.scaled(builder, Term { value, sign: family.sign, scale: family.scale });
        if self.plan.stays_index { scaled } else { builder.offset(self.origin, scaled) }
    }

    /// The shadow of a value in this plan's terms; another plan may have another constant.
    fn comparable(
        &self,
        builder: &mut Builder,
        replaced: &FxHashMap<Value, &Shadows>,
        value: Value,
    ) -> Value {
        match replaced.get(&value) {
            Some(other) if other.plan.family == self.plan.family && !self.plan.stays_index => {
                let bytes = self.plan.least_constant() - other.plan.least_constant();
                builder.displace(self.target, other.of[&value], bytes)
            }
            _ => self.shadow(builder, value),
        }
    }

    fn define_step(&self, builder: &mut Builder, traffic: &Traffic, step: Value) {
        let Op::Binary(_, left, right) = builder.body[step].op else { unreachable!("a step adds") };
        let family = &self.plan.family;
        let (from, by) =
            if traffic.changes_in(family.region, left) { (left, right) } else { (right, left) };
        let from = self.shadow(builder, from);
        let by = self.scaled(builder, Term { value: by, sign: Signed, scale: family.scale });
        let shadow = self.of[&step];
        builder.body[shadow].op = if self.plan.stays_index {
            Op::Binary(BinaryOp::Add, from, by)
        } else {
            Op::Offset(from, by)
        };
        builder.body[builder.block].operations.push(shadow);
    }

    fn address(&self, builder: &mut Builder, access: &Access) -> Value {
        let (shadow, bytes) =
            (self.shadow(builder, access.index), access.constant - self.plan.least_constant());
        if !self.plan.stays_index {
            return builder.displace(self.target, shadow, bytes);
        }
        let base = builder.displace(self.target, self.origin, bytes);
        let index = builder.resize(shadow, self.target.address_type(), Unsigned);
        builder.offset(base, index)
    }

    fn recover(&self, builder: &mut Builder, member: Value) -> Value {
        let (word, shadow) = (self.target.address_type(), self.of[&member]);
        let (scaled, sign) = if self.plan.stays_index {
            (shadow, Unsigned)
        } else {
            let [address, origin] = [shadow, self.origin].map(|it| builder.reinterpret(it, word));
            (builder.binary(BinaryOp::Subtract, address, origin), Signed)
        };
        let count = self.plan.family.scale.trailing_zeros().into();
        let index = builder.immediate(BinaryOp::ShiftRight(sign), scaled, count);
        let index = builder.resize(index, builder.body[member].ty, sign);
        builder.body[index].range = builder.body[member].range;
        index
    }
}
