//! `goto`, within a routine and out of one.
//!
//! A `goto` out of a routine notes its target in the library's `jumps` and returns. Every call that
//! may end that way is followed by a test, which either finds the label in its own activation or
//! returns in turn. So each activation closes its own files, and the IR needs nothing special.

use crosspas_ir::{self as ir, Access, Block, Condition, Op, Terminator, Test, Type, Value};

use super::emitter::Emitter;
use super::frame::{Home, Resident};
use super::routine::ending;
use crate::tree::LabelId;

impl Emitter<'_, '_> {
    pub fn label(&mut self, label: LabelId) -> Block {
        *self.labels.entry(label).or_insert_with(|| self.body.add_block())
    }

    pub fn goto(&mut self, label: LabelId) {
        if self.tree[label].owner == self.routine {
            let block = self.label(label);
            return self.leave(Terminator::Jump(block.into()));
        }
        if self.plan.endings.contains_key(&label) {
            let callee = ir::Callee::Direct(ending(self.symbols, label));
            self.effect(Op::Call { callee, arguments: Vec::new() });
            return self.leave(Terminator::Unreachable);
        }
        let (target, address) =
            (self.runtime_pointer("jumps.target"), self.home(Resident::Label(label)));
        self.store(target, address, Access::Typed);
        self.set_pending(true);
        let unwinding = self.unwinding();
        self.leave(Terminator::Jump(unwinding.into()));
    }

    /// Follows a call that may come back with a `goto` under way.
    pub fn test_pending(&mut self) {
        let pending = self.pending();
        let pending = self.load(pending, Type::I8, Access::Typed);
        let test = self.test_with(Condition::NotEqual, pending, 0);
        let unwinding = self.unwinding();
        self.jump_if(test, unwinding);
    }

    fn unwinding(&mut self) -> Block {
        *self.unwinding.get_or_insert_with(|| self.body.add_block())
    }

    /// Writes the block to which control goes when a `goto` is under way.
    pub fn unwind(&mut self) {
        let Some(unwinding) = self.unwinding else { return };
        self.switch_to(unwinding);
        for &label in &self.tree[self.routine].labels {
            if let Home::Slot = self.plan.frames.home(Resident::Label(label)) {
                continue;
            }
            let (target, address) =
                (self.runtime_pointer("jumps.target"), self.home(Resident::Label(label)));
            let target = self.load(target, Type::Address, Access::Typed);
            let block = self.label(label);
            self.when(Test::new(Condition::Equal, target, address), |this| {
                this.set_pending(false);
                this.leave(Terminator::Jump(block.into()));
            });
        }
        if !self.is_program() {
            self.abandon();
        }
    }

    /// Returns a result that nothing will use. An ordinal one must still be of its type, because
    /// callers promise its range before they test for the `goto`.
    fn abandon(&mut self) {
        self.close_local_files();
        let result = self.tree[self.routine].signature.result;
        let unused = result.and_then(|result| {
            let ty = self.symbols.scalar_type(result)?;
            Some(match self.tree.bounds(result) {
                Some(bounds) => self.integer(ty, 0.clamp(bounds.low, bounds.high)),
                None => self.body.constant(Op::Undefined, ty),
            })
        });
        self.leave(Terminator::Return(unused));
    }

    fn set_pending(&mut self, pending: bool) {
        let (address, value) = (self.pending(), self.integer(Type::I8, pending.into()));
        self.store(address, value, Access::Typed);
    }

    fn pending(&mut self) -> Value {
        let global = self.symbols.runtime_global("jumps.pending", (1, 1));
        self.global_address(global)
    }
}
