//! Whether two accesses, or an access and a call, may touch the same memory.

use crosspas_ir::{Block, Body, Callee, Id, Op, Value};
use rustc_hash::FxHashSet;

use super::{Location, Root, for_each_escape, touches};
use crate::pass::Context;

pub struct Aliases<'a> {
    context: &'a Context<'a>,
    /// What escapes in this body as it is now, which may be more than when the program was
    /// surveyed: an address may since have become the argument of a block.
    escaped: FxHashSet<Root>,
}

impl<'a> Aliases<'a> {
    pub fn new(body: &Body, order: &[Block], context: &'a Context<'a>) -> Aliases<'a> {
        let mut escaped = FxHashSet::default();
        for_each_escape(body, order, |root| {
            escaped.insert(root);
        });
        Aliases { context, escaped }
    }

    /// Whether a pointer of unknown origin may lead here.
    pub fn is_exposed(&self, root: Root) -> bool {
        match root {
            Root::Global(global) if self.context.effects.has_escaped(global) => true,
            Root::Global(_) | Root::Slot(_) => self.escaped.contains(&root),
            Root::Fixed | Root::Unknown => true,
        }
    }

    pub fn may_overlap(&self, first: &Location, second: &Location) -> bool {
        if first.is_beside(second) {
            // Offsets wrap with addresses, so they are compared around the circle.
            let ty = self.context.target().address_type();
            let reaches = |from: &Location, to: &Location| {
                from.size.is_none_or(|size| ty.unsigned(to.offset - from.offset) < size)
            };
            return reaches(first, second) || reaches(second, first);
        }
        if first.typed.zip(second.typed).is_some_and(|(first, second)| first != second) {
            return false;
        }
        match (first.root, second.root) {
            (Root::Unknown | Root::Fixed, other) | (other, Root::Unknown | Root::Fixed) => {
                self.is_exposed(other)
            }
            (first, second) => first == second,
        }
    }

    pub fn may_write(&self, body: &Body, operation: Value, location: &Location) -> bool {
        let module = self.context.module;
        !matches!(location.root, Root::Global(global) if module.globals[global].constant)
            && self.may_touch(body, operation, location, true)
    }

    pub fn may_read(&self, body: &Body, operation: Value, location: &Location) -> bool {
        self.may_touch(body, operation, location, false)
    }

    fn may_touch(&self, body: &Body, operation: Value, location: &Location, writes: bool) -> bool {
        match body[operation].op {
            Op::Call { callee, .. } => self.call_may_touch(callee, location.root, writes),
            _ => touches(body, self.context.target(), operation)
                .any(|touch| touch.writes == writes && self.may_overlap(&touch.location, location)),
        }
    }

    fn call_may_touch(&self, callee: Callee, root: Root, writes: bool) -> bool {
        let Callee::Direct(callee) = callee else {
            return matches!(root, Root::Global(_)) || self.is_exposed(root);
        };
        let effects = self.context.effects;
        let footprint = if writes { &effects.writes[callee] } else { &effects.reads[callee] };
        let named = |root: &Root| match root {
            Root::Global(global) => footprint.globals.contains(global.index()),
            _ => false,
        };
        match root {
            _ if footprint.indirect && self.is_exposed(root) => true,
            Root::Unknown | Root::Fixed => footprint.exposed || self.escaped.iter().any(named),
            _ => named(&root),
        }
    }
}
