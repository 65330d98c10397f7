//! How addresses pass through memory.

use crosspas_ir::{Body, FunctionId, Op, Type, Value};

use super::facts::{Fact, Holder, Node};
use super::puns::{Bytes, displacement};
use super::{Addresses, handed, shared};
use crate::analysis::{Root, Touch, base_of};

impl Addresses<'_> {
    pub(super) fn add_access(&mut self, id: FunctionId, body: &Body, touch: Touch) {
        let (ty, offset) =
            (touch.scalar.expect("it is a load or a store"), displacement(body, touch.address));
        let moved = match body[touch.operation].op {
            Op::Store { value, .. } => value,
            _ => touch.operation,
        };
        let Some(moved) = self.node(id, body, moved) else { return };
        if touch.volatile {
            self.given.push(if touch.writes { handed(moved) } else { shared(moved) });
        }
        let Some(address) = self.node(id, body, touch.address) else { return };
        let base = self.node(id, body, base_of(body, touch.address)).unwrap_or(address);
        let mut bytes = self.bytes(address, base, offset, ty);
        let is_untyped = touch.location.typed.is_none();
        if touch.writes {
            if ty == Type::Address {
                // In an array of variants, another index may come to the same element.
                let is_named = matches!(touch.location.root, Root::Global(_) | Root::Slot(_));
                let is_hidden = is_untyped && is_named && is_indexed(body, touch.address);
                self.puns.shifted.extend(is_hidden.then_some(bytes.cell));
                self.puns.addresses.push(bytes);
            }
            return self.store(address, moved, ty);
        }
        // This is how a structure is copied to a chip, byte by byte.
        if let Op::Offset(_, index) = body[touch.address].op
            && body.as_integer(index).is_none()
            && is_untyped
        {
            bytes.offsets.end = i64::MAX;
        }
        self.puns.numbers.extend((ty != Type::Address).then_some((bytes, moved)));
        self.load(address, moved, ty);
    }

    pub(super) fn store(&mut self, address: Node, value: Node, ty: Type) {
        let cell = self.facts.cell(address);
        self.facts.imply(shared(address), handed(value));
        if ty != Type::Address {
            return self.facts.imply(Fact::Handed(Holder::Numbers(cell)), handed(value));
        }
        self.facts.join(value, cell);
        self.facts.imply(Fact::Handed(Holder::Addresses(cell)), handed(value));
        self.facts.imply(shared(value), Fact::Shared(Holder::Addresses(cell)));
    }

    fn load(&mut self, address: Node, value: Node, ty: Type) {
        let cell = self.facts.cell(address);
        self.facts.imply(handed(value), Fact::Handed(Holder::Numbers(cell)));
        if ty != Type::Address {
            return;
        }
        self.facts.join(value, cell);
        self.facts.imply(handed(value), Fact::Handed(Holder::Addresses(cell)));
        self.facts.imply(Fact::Shared(Holder::Addresses(cell)), shared(value));
        self.facts.imply(shared(address), shared(value));
    }

    pub(super) fn bytes(&mut self, address: Node, base: Node, offset: i64, ty: Type) -> Bytes {
        let offsets = offset..offset + i64::from(self.module.target.size_of(ty));
        Bytes { cell: self.facts.cell(address), base, offsets }
    }

    /// What is at any of these addresses may be copied to any other.
    pub(super) fn mingle(&mut self, addresses: &[Node]) {
        let [first, _, ..] = *addresses else { return };
        let cell = self.facts.cell(first);
        for &address in addresses {
            let own = self.facts.cell(address);
            self.facts.join(own, cell);
            self.facts.imply(shared(address), Fact::Handed(Holder::Addresses(cell)));
            self.facts.imply(shared(address), Fact::Handed(Holder::Numbers(cell)));
            self.facts.imply(shared(address), Fact::Shared(Holder::Addresses(cell)));
        }
    }
}

fn is_indexed(body: &Body, address: Value) -> bool {
    let Op::Offset(base, index) = body[address].op else { return false };
    body.as_integer(index).is_none() || is_indexed(body, base)
}
