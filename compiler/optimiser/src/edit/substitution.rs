//! Replaces values. The IR keeps no lists of uses, so a pass notes its replacements and applies
//! them all in one sweep.

use crosspas_ir::{Body, Id, Value};

#[derive(Default)]
pub struct Substitution {
    replacements: Vec<Option<Value>>,
}

impl Substitution {
    pub fn replace(&mut self, old: Value, new: Value) {
        let new = self.resolve(new);
        if old == new {
            return;
        }
        if self.replacements.len() <= old.index() {
            self.replacements.resize(old.index() + 1, None);
        }
        self.replacements[old.index()] = Some(new);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while let Some(&Some(next)) = self.replacements.get(value.index()) {
            value = next;
        }
        value
    }

    /// Returns whether there was anything to replace.
    pub fn apply(&self, body: &mut Body) -> bool {
        if self.replacements.is_empty() {
            return false;
        }
        for block in body.blocks.items_mut() {
            for &value in &block.operations {
                body.values[value].op.map_operands(|operand| self.resolve(operand));
            }
            block.terminator.map_operands(|operand| self.resolve(operand));
        }
        true
    }
}
