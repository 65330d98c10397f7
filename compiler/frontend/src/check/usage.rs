//! Follows how variables are used: protects the variables of `for` statements, and warns of
//! variables that are read before they are set and of declarations that are never used.

use super::Checker;
use super::scope::{Bindings, Symbol};
use crate::Span;
use crate::tree::*;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Usage {
    /// The variables that could control a `for` statement of their block.
    variables: FxHashMap<VariableId, Facts>,
    /// Counts reads of variables that are not yet set.
    reads: u64,
    /// Such reads that a later statement may precede, through a loop or a `goto`.
    unsettled: Vec<VariableId>,
}

impl Usage {
    pub fn reads(&self) -> u64 {
        self.reads
    }
}

struct Facts {
    block: RoutineId,
    /// Where a routine of its block may change it.
    threat: Option<Span>,
    /// The `for` statement that it controls at present.
    controls: Option<Span>,
    /// Nothing so far gives it a value.
    is_unset: bool,
    /// The first read while it was unset, and the count of the latest.
    unset_read: Option<(Span, u64)>,
}

/// The variable of which a place is the whole or a part.
fn whole_variable(mut place: &Expression) -> Option<VariableId> {
    loop {
        place = match &place.kind {
            ExpressionKind::Variable(variable) => return Some(*variable),
            ExpressionKind::Index { array: base, .. }
            | ExpressionKind::Field { record: base, .. }
            | ExpressionKind::Buffer(base) => base,
            _ => return None,
        };
    }
}

impl Checker<'_> {
    pub(super) fn track(&mut self, variable: VariableId, is_unset: bool) {
        let facts = Facts {
            block: self.current(),
            threat: None,
            controls: None,
            is_unset,
            unset_read: None,
        };
        self.usage.variables.insert(variable, facts);
    }

    pub(super) fn note_reference(&mut self, variable: VariableId) {
        if self.tree[variable].owner.is_some_and(|owner| owner != self.current()) {
            self.tree[variable].captured = true;
        }
    }

    pub(super) fn note_read(&mut self, value: &Expression) {
        let Some(variable) = whole_variable(value) else { return };
        let current = self.current();
        let Some(facts) = self.usage.variables.get_mut(&variable).filter(|facts| facts.is_unset)
        else {
            return;
        };
        self.usage.reads += 1;
        facts.unset_read =
            Some((facts.unset_read.map_or(value.span, |(first, _)| first), self.usage.reads));
        if facts.block == current {
            self.usage.unsettled.push(variable);
            self.settle_reads();
        }
    }

    /// Warns of the reads that no later statement can precede.
    pub(super) fn settle_reads(&mut self) {
        if self.loop_depth == 0 && self.tree[self.current()].labels.is_empty() {
            std::mem::take(&mut self.usage.unsettled)
                .into_iter()
                .for_each(|variable| self.warn_if_unset(variable));
        }
    }

    fn warn_if_unset(&mut self, variable: VariableId) {
        if let Some(Facts { is_unset: is_unset @ true, unset_read: Some((read, _)), .. }) =
            self.usage.variables.get_mut(&variable)
        {
            *is_unset = false;
            let read = *read;
            self.report.warning(
                read,
                format!("{} is read before it is set", self.quote(self.tree[variable].span)),
            );
        }
    }

    pub(super) fn note_write(&mut self, variable: VariableId) {
        self.tree[variable].written = true;
        if let Some(facts) = self.usage.variables.get_mut(&variable) {
            facts.is_unset = false;
        }
    }

    pub(super) fn note_place_write(&mut self, place: &Expression) {
        if let Some(variable) = whole_variable(place) {
            self.note_write(variable);
        }
    }

    /// An assignment whose value came from the unset variable itself, since the count of reads
    /// was `reads`, does not set it.
    pub(super) fn note_assignment(&mut self, target: &Expression, reads: u64) {
        let Some(variable) = whole_variable(target) else { return };
        let latest_read = self.usage.variables.get(&variable).and_then(|facts| facts.unset_read);
        match latest_read {
            Some((_, count)) if count > reads => self.tree[variable].written = true,
            _ => self.note_write(variable),
        }
    }

    /// Notes that a statement assigns a place, reads into it or passes it by reference.
    pub(super) fn note_threat(&mut self, place: &Expression) {
        if let ExpressionKind::Variable(variable) = place.kind {
            self.threaten(variable, place.span);
        }
    }

    fn threaten(&mut self, variable: VariableId, span: Span) {
        let current = self.current();
        let Some(facts) = self.usage.variables.get_mut(&variable) else { return };
        if facts.block != current {
            facts.threat.get_or_insert(span);
        } else if let Some(statement) = facts.controls {
            let message = format!(
                "{} cannot be changed inside the `for` statement that it controls",
                self.quote(span)
            );
            self.report.error(span, message).relate(statement, "the `for` statement");
        }
    }

    /// Gives the `for` statement that the variable already controls, for [`Self::leave_for`].
    pub(super) fn enter_for(&mut self, variable: VariableId, span: Span) -> Option<Span> {
        self.note_write(variable);
        let (current, quoted) = (self.current(), self.quote(span));
        if self.usage.variables.get(&variable).is_none_or(|facts| facts.block != current) {
            let message = format!(
                "{quoted} must be an ordinary variable of this block to control a `for` statement"
            );
            self.report.error(span, message);
            return None;
        }
        self.threaten(variable, span);
        let facts = self.usage.variables.get_mut(&variable)?;
        if let Some(threat) = facts.threat.take() {
            let message = format!(
                "{quoted} cannot control a `for` statement, since a routine of this block may change it"
            );
            self.report.error(span, message).relate(threat, "it may be changed here");
        }
        facts.controls.replace(span)
    }

    pub(super) fn leave_for(&mut self, variable: VariableId, outer: Option<Span>) {
        if let Some(facts) = self.usage.variables.get_mut(&variable) {
            facts.controls = outer;
        }
    }

    /// Warns about the declarations of a block that has been checked.
    pub(super) fn report_usage(&mut self, bindings: &Bindings) {
        self.usage.unsettled.clear();
        let mut declared: Vec<_> = bindings.values().filter(|binding| binding.needs_use).collect();
        declared.sort_by_key(|binding| binding.declared);
        for binding in declared {
            match (&binding.symbol, binding.declared, binding.last_use) {
                (_, Some(span), None) => {
                    self.report
                        .warning(span, format!("{} is declared but never used", self.quote(span)));
                }
                (&Symbol::Variable(variable), ..) => self.warn_if_unset(variable),
                _ => {}
            }
        }
    }
}
