//! How addresses pass through memory.

use std::collections::BTreeSet;

use crosspas_ir::{Body, FunctionId, Op, Type};

use super::facts::{Fact, Holder, Node};
use super::{Addresses, handed, shared};
use crate::analysis::Touch;

impl Addresses<'_> {
    pub(super) fn add_access(&mut self, id: FunctionId, body: &Body, touch: Touch) {
        let (ty, offset) = (touch.scalar.expect("it is a load or a store"), touch.location.offset);
        let moved = match body[touch.operation].op {
            Op::Store { value, .. } => value,
            _ => touch.operation,
        };
        let Some(moved) = self.node(id, body, moved) else { return };
        if touch.volatile {
            self.given.push(if touch.writes { handed(moved) } else { shared(moved) });
        }
        match self.node(id, body, touch.address) {
            Some(address) if touch.writes => self.store(address, offset, moved, ty),
            Some(address) => {
                self.load(address, offset, moved, ty);
                // This is how a structure is copied to a chip, byte by byte.
                if let Op::Offset(_, index) = body[touch.address].op
                    && body.as_integer(index).is_none()
                    && touch.location.typed.is_none()
                {
                    self.indexed_numbers.push((self.facts.cell(address), offset, moved));
                }
            }
            None => {}
        }
    }

    pub(super) fn store(&mut self, address: Node, offset: i64, value: Node, ty: Type) {
        let cell = self.facts.cell(address);
        self.facts.imply(shared(address), handed(value));
        if ty != Type::Address {
            return self.facts.imply(Fact::Handed(Holder::Numbers(cell)), handed(value));
        }
        self.facts.join(value, cell);
        self.facts.imply(Fact::Handed(Holder::Addresses(cell)), handed(value));
        self.facts.imply(shared(value), Fact::Shared(Holder::Addresses(cell)));
        self.address_bytes.extend(self.bytes(offset, ty).map(|at| (cell, at)));
    }

    fn load(&mut self, address: Node, offset: i64, value: Node, ty: Type) {
        let cell = self.facts.cell(address);
        self.facts.imply(handed(value), Fact::Handed(Holder::Numbers(cell)));
        if ty != Type::Address {
            return self.number_bytes.extend(self.bytes(offset, ty).map(|at| (cell, at, value)));
        }
        self.facts.join(value, cell);
        self.facts.imply(handed(value), Fact::Handed(Holder::Addresses(cell)));
        self.facts.imply(Fact::Shared(Holder::Addresses(cell)), shared(value));
        self.facts.imply(shared(address), shared(value));
    }

    fn bytes(&self, offset: i64, ty: Type) -> std::ops::Range<i64> {
        offset..offset + i64::from(self.module.target.size_of(ty))
    }

    /// A number that is loaded from where an address is stored, as in a variant, is that address.
    pub(super) fn add_puns(&mut self) {
        let facts = &mut self.facts;
        let stored: BTreeSet<_> =
            self.address_bytes.iter().map(|&(cell, at)| (facts.class(cell), at)).collect();
        for &(cell, at, number) in &self.number_bytes {
            if stored.contains(&(facts.class(cell), at)) {
                facts.imply(handed(number), Fact::Handed(Holder::Addresses(cell)));
            }
        }
        for &(cell, from, number) in &self.indexed_numbers {
            let class = facts.class(cell);
            if stored.range((class, from)..=(class, i64::MAX)).next().is_some() {
                facts.imply(handed(number), Fact::Handed(Holder::Addresses(cell)));
            }
        }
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
