//! Conditional statements and loops.

use crosspas_ir::{BinaryOp, Block, Case, Condition, Fault, Terminator, Test};

use super::emitter::{Emitter, LoopExits};
use super::number::{Number, intersection, range};
use super::probe::Tested;
use crate::Span;
use crate::tree::*;

/// What is allowed of a selector once no label has matched it.
const NO_VALUES: Bounds = Bounds::new(1, 0);

impl Emitter<'_, '_> {
    pub fn if_statement(
        &mut self,
        condition: &Expression,
        then: &Statement,
        otherwise: Option<&Statement>,
    ) {
        let (yes, done) = (self.new_block(), self.new_block());
        let no = if otherwise.is_some() { self.new_block() } else { done };
        self.with_temporaries(|this| this.decide(condition, yes, no));
        self.arm(yes, then, done);
        if let Some(otherwise) = otherwise {
            self.arm(no, otherwise, done);
        }
        self.switch_to(done);
    }

    fn arm(&mut self, start: Block, statement: &Statement, done: Block) {
        self.switch_to(start);
        self.statement(statement);
        self.jump(done, &[]);
    }

    pub fn case_statement(
        &mut self,
        selector: &Expression,
        arms: &[CaseArm],
        otherwise: Option<&Statement>,
    ) {
        let Number { value, bounds } = self.exact(selector);
        let starts: Vec<Block> = arms.iter().map(|_| self.new_block()).collect();
        let (default, done) = (self.new_block(), self.new_block());
        let mut cases = Vec::new();
        for (arm, &start) in arms.iter().zip(&starts) {
            let possible = arm.labels.iter().filter_map(|&labels| intersection(labels, bounds));
            cases.extend(possible.map(|labels| Case { labels: range(labels), edge: start.into() }));
        }
        self.terminate(Terminator::Switch { value, cases, default: default.into() });
        self.switch_to(default);
        match otherwise {
            Some(otherwise) => self.arm(default, otherwise, done),
            None if self.checks.range && self.dialect.unmatched_case_fails => {
                let tested = Tested::ordinal(self.is_char(selector.ty));
                self.probe(tested, Number { value, bounds }, NO_VALUES);
                self.terminate(Terminator::Fail(Fault::Case));
            }
            None => self.jump(done, &[]),
        }
        arms.iter().zip(starts).for_each(|(arm, start)| self.arm(start, &arm.body, done));
        self.switch_to(done);
    }

    /// Goes on at `exits.next`.
    fn loop_body(&mut self, body: &Statement, exits: LoopExits) {
        self.loops.push(exits);
        self.statement(body);
        self.loops.pop();
        self.enter(exits.next, &[]);
    }

    pub fn while_loop(&mut self, condition: &Expression, body: &Statement) {
        let (next, start, done) = (self.new_block(), self.new_block(), self.new_block());
        self.enter(next, &[]);
        self.with_temporaries(|this| this.decide(condition, start, done));
        self.switch_to(start);
        self.loop_body(body, LoopExits { next, done });
        self.switch_to(done);
    }

    pub fn repeat_loop(&mut self, body: &Statement, condition: &Expression) {
        let (start, next, done) = (self.new_block(), self.new_block(), self.new_block());
        self.enter(start, &[]);
        self.loop_body(body, LoopExits { next, done });
        self.at(condition.span);
        self.decide(condition, done, start);
        self.switch_to(done);
    }

    /// The loop tests at the bottom, before it steps, so the counter never passes the limit.
    pub fn for_loop(&mut self, header: &ForLoop, span: Span) {
        let (first, last) = (self.number(&header.first), self.number(&header.last));
        let [start, next, ended, done] = [(); 4].map(|()| self.new_block());
        let facing = |condition: Condition| match header.downward {
            true => condition.swapped(),
            false => condition,
        };
        self.at(span);
        let past = facing(Condition::Greater(self.signedness(header.first.ty)));
        self.jump_if(Test::new(past, first.value, last.value), ended);

        let ty = self.tree[header.variable].ty;
        let [first, last] = self.loop_limits(first, last, header.downward).map(|limit| {
            let limit = self.confine_to(limit, ty, Fault::Range);
            self.cast(limit, ty)
        });
        let value = self.body.add_parameter(start, self.ordinal_type(ty));
        let bounds = first.bounds.union(last.bounds);
        self.body[value].range = Some(range(bounds));
        self.name(value, header.variable);
        self.enter(start, &[first.value]);
        let variable = Expression { kind: ExpressionKind::Variable(header.variable), ty, span };
        self.assign_scalar(&variable, value);

        self.counters.insert(header.variable, Number { value, bounds });
        self.loop_body(&header.body, LoopExits { next, done });
        self.counters.remove(&header.variable);

        self.at(span);
        let step = self.new_block();
        let short = facing(Condition::Less(self.signedness(ty)));
        self.branch(Test::new(short, value, last.value), step, ended);
        self.switch_to(step);
        let op = if header.downward { BinaryOp::Subtract } else { BinaryOp::Add };
        let stepped = self.binary_with(op, value, 1);
        self.jump(start, &[stepped]);
        self.switch_to(ended);
        if !self.dialect.keeps_control_variable {
            self.mark_variable(header.variable);
        }
        self.enter(done, &[]);
    }

    /// In a loop that runs, each limit also bounds the other.
    fn loop_limits(&self, first: Number, last: Number, downward: bool) -> [Number; 2] {
        let (low, high) = if downward { (last, first) } else { (first, last) };
        let between = Bounds::new(low.bounds.low, high.bounds.high);
        [first, last].map(|limit| Number {
            bounds: intersection(limit.bounds, between).unwrap_or(limit.bounds),
            ..limit
        })
    }
}
