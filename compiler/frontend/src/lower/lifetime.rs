//! Full checks: dangling pointers, and variables that change or vanish while referred to.
//!
//! The references that matter form a list through the frames. Its head is known at each point of
//! the code, and is handed to each callee, so a `goto` has nothing to undo.

use crosspas_ir::{Access, Type, Value};

use super::emitter::Emitter;
use crate::tree::*;

impl Emitter<'_, '_> {
    /// Whether the place may cease to exist, or be changed by a file operation.
    fn is_transient(&self, place: &Expression) -> bool {
        match &place.kind {
            ExpressionKind::Dereference(_) | ExpressionKind::Buffer(_) => true,
            ExpressionKind::Field { field, .. } if self.tree[*field].variant.is_some() => true,
            ExpressionKind::Field { record: whole, .. }
            | ExpressionKind::Index { array: whole, .. } => self.is_transient(whole),
            _ => false,
        }
    }

    /// The address of a place that is referred to until `self.references` is restored.
    pub fn refer(&mut self, place: &Expression) -> Value {
        let address = self.address(place);
        if self.plan.aliasing.reach(place).is_outside {
            // A routine that was compiled alone takes its parameters for variables.
            self.mark_defined(address, place.ty);
        }
        if self.full_checks && self.is_transient(place) {
            let target = self.tree.target;
            let reference = self.temporary(2 * target.pointer_bytes, target.alignment);
            let (older, link) =
                (self.newest_reference(), self.offset(reference, target.pointer_bytes));
            self.store(reference, address, Access::Typed);
            self.store(link, older, Access::Typed);
            self.references = Some(reference);
        }
        address
    }

    pub fn newest_reference(&mut self) -> Value {
        self.references.unwrap_or_else(|| self.fixed_address(0))
    }

    /// Precedes a call.
    pub fn hand_over_references(&mut self) {
        if self.full_checks {
            let (handed, newest) =
                (self.runtime_pointer("lifetimes.handed"), self.newest_reference());
            self.store(handed, newest, Access::Typed);
        }
    }

    /// Starts a routine.
    pub fn take_over_references(&mut self) {
        if self.full_checks {
            let handed = self.runtime_pointer("lifetimes.handed");
            self.references = Some(self.load(handed, Type::Address, Access::Typed));
        }
    }

    pub fn require_unreferenced(&mut self, address: Value, size: Value) {
        let newest = self.newest_reference();
        self.runtime("lifetimes.requirefree", &[newest, address, size]);
    }

    /// Only a pointer that is sure to have come from `new` can be asked about its variable.
    fn tracks_heap(&self, pointer: &Expression) -> bool {
        self.full_checks && self.plan.aliasing.comes_from_new(pointer.ty)
    }

    pub fn require_alive(&mut self, pointer: &Expression, address: Value) {
        if self.tracks_heap(pointer) {
            self.runtime("lifetimes.requirealive", &[address]);
        }
    }

    /// A record that `new` made for particular variants may not be used as a whole.
    pub fn require_all_variants(&mut self, place: &Expression, address: Value) {
        let is_record = matches!(self.tree[place.ty].kind, TypeKind::Record { .. });
        if is_record
            && matches!(&place.kind, ExpressionKind::Dereference(it) if self.tracks_heap(it))
        {
            let plain = self.size(0);
            self.runtime("lifetimes.requireform", &[address, plain]);
        }
    }
}
