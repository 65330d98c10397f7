//! The choice among the kinds of statement, and assignment.

use crosspas_ir::{Access, Fault, Terminator, Value};

use super::emitter::Emitter;
use super::frame::Resident;
use super::overlap::variants_of;
use crate::tree::*;

impl Emitter<'_, '_> {
    pub fn statements(&mut self, mut statements: &[Statement]) {
        let references = self.references;
        while let [first, rest @ ..] = statements {
            let joined = (!self.keeps_variables()).then(|| self.write_constant_text(statements));
            statements = joined.flatten().unwrap_or_else(|| {
                match first.kind {
                    // What the alias points at must outlast the statements that follow.
                    StatementKind::Bind { .. } => self.perform(first),
                    _ => self.with_temporaries(|this| this.perform(first)),
                }
                rest
            });
        }
        self.references = references;
    }

    pub fn statement(&mut self, statement: &Statement) {
        self.statements(std::slice::from_ref(statement));
    }

    fn perform(&mut self, statement: &Statement) {
        let outer = std::mem::replace(&mut self.checks, statement.checks);
        self.at(statement.span);
        match &statement.kind {
            StatementKind::Sequence(statements) => self.statements(statements),
            StatementKind::Assign { target, value } => self.assign(target, value),
            StatementKind::Call(call) => {
                self.call(call, statement.span);
            }
            StatementKind::Standard(procedure) => self.standard(procedure, statement.span),
            StatementKind::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise.as_deref());
            }
            StatementKind::Case { selector, arms, otherwise } => {
                self.case_statement(selector, arms, otherwise.as_deref());
            }
            StatementKind::While { condition, body } => self.while_loop(condition, body),
            StatementKind::Repeat { body, condition } => self.repeat_loop(body, condition),
            StatementKind::For(header) => self.for_loop(header, statement.span),
            StatementKind::Bind { alias, place } => {
                let address = self.refer(place);
                let home = self.home(Resident::Variable(*alias));
                self.store(home, address, Access::Typed);
            }
            StatementKind::Labelled { label, statement } => {
                let block = self.label(*label);
                self.enter(block, &[]);
                self.statement(statement);
            }
            StatementKind::Assembly(lines) => self.assembly(lines),
            StatementKind::Goto(label) => self.goto(*label),
            StatementKind::Break(more) => {
                let exits = self.loops[self.loops.len() - 1 - more];
                self.leave(Terminator::Jump(exits.done.into()));
            }
            StatementKind::Continue => {
                let exits = self.loops[self.loops.len() - 1];
                self.leave(Terminator::Jump(exits.next.into()));
            }
            StatementKind::Exit => self.leave(Terminator::Jump(self.exit.into())),
        }
        self.checks = outer;
    }

    fn assign(&mut self, target: &Expression, value: &Expression) {
        if self.distrusts(target.ty) {
            let number = self.number(value);
            let value = self.fit(number, target.ty, Fault::Range).value;
            return self.assign_scalar(target, value);
        }
        if self.symbols.scalar_type(target.ty).is_some() {
            // The value comes first, so that the address need not be kept across its calls.
            let value = self.value(value);
            return self.assign_scalar(target, value);
        }
        let to = self.address(target);
        self.require_all_variants(target, to);
        let from = match self.tree[value.ty].kind {
            TypeKind::Set { .. } => {
                let is_volatile = self.plan.aliasing.caution(target).is_volatile();
                let is_overlaid = variants_of(self.tree, target).next().is_some();
                self.set(value, Some(to).filter(|_| !is_volatile && !is_overlaid))
            }
            _ => self.value_for(value, target.ty),
        };
        let from = self.apart_from(target, value, (from, target.ty));
        self.assign_structure((target, to), (value, from));
    }

    pub fn assign_scalar(&mut self, target: &Expression, value: Value) {
        if let Some(cell) = self.cell(target) {
            return self.store_cell(&cell, value, target.ty, self.plan.aliasing.caution(target));
        }
        let address = self.address(target);
        if let ExpressionKind::Field { record, field } = &target.kind
            && self.full_checks
            && self.tree[*field].is_tag
        {
            self.before_tag_change(record, *field, address, value);
        }
        self.store_value(address, value, target.ty, self.plan.aliasing.caution(target));
    }
}
