//! The 6502's loads and stores that may reach a chip's register.
//!
//! An indexed store always reads its address first, and an indexed load that crosses a page first
//! reads the page before. So each byte gets a pointer to itself, and no index is added.

use crosspas_ir::{Access, Op, Value};

use super::Translator;
use crate::eight_bit::cpu::Addressing;
use crate::eight_bit::operand::{Address, Area, Byte, Location, Operand, number, operand};
use crate::eight_bit::routine::Operator;

/// How many pointers are kept for later accesses. Each takes two bytes of page zero meanwhile.
const MOST_POINTERS: usize = 8;

/// The latest pointers that the block has made, each with the base and the offset that it adds.
pub type Pointers = Vec<((Value, i32), [Byte; 2])>;

impl Translator<'_> {
    /// Whether the usual ways of making an access could let a chip see a dummy read.
    pub(super) fn risks_dummy_read(&self, access: Value, address: Value) -> bool {
        let mut root = address;
        while let Op::Offset(base, _) = self.body[root].op {
            root = base;
        }
        self.program.cpu.addressing == Addressing::ByteIndex
            && self.body.is_exact(access)
            && !matches!(self.body[root].op, Op::Slot(..))
            && self.static_location(address).is_none()
    }

    pub(super) fn load_exactly(&mut self, address: Value, size: usize) -> Operand {
        if let Some(from) = self.indexed_within_page(address, size) {
            let result = self.variable(size);
            self.access(result.clone(), from, Access::Volatile);
            return result;
        }
        let byte = |position| {
            let (from, to) = (self.exact_byte(address, position), self.variable(1));
            self.access(to.clone(), from, Access::Volatile);
            to[0]
        };
        (0..size as i32).map(byte).collect()
    }

    pub(super) fn store_exactly(&mut self, address: Value, from: &[Byte]) {
        for (position, &byte) in (0..).zip(from) {
            let to = self.exact_byte(address, position);
            self.access(to, operand(&[byte]), Access::Volatile);
        }
    }

    /// The bytes as `table,x`, if the index cannot carry out of the table's page.
    fn indexed_within_page(&mut self, address: Value, size: usize) -> Option<Operand> {
        let (sum, offset) = self.without_constants(address);
        let Op::Offset(base, index) = self.body[sum].op else { return None };
        let table = self.static_location(base).filter(|it| it.area == Area::Fixed)?.plus(offset);
        let end = i64::from(table.offset as u8) + self.unsigned_range(index).high + size as i64;
        (end <= 256).then(|| {
            let index = self.operand(index)[0];
            self.at_index(None, index, table, size)
        })
    }

    /// A byte of the value at an address. Those before it must have been asked for just now.
    fn exact_byte(&mut self, address: Value, position: i32) -> Operand {
        let (base, start) = self.without_constants(address);
        let offset = start.wrapping_add(position);
        if let Some(location) = self.static_location(base) {
            return self.routine.memory(location.plus(offset), 1);
        }
        let made = |offset| self.exact_pointers.iter().position(|it| it.0 == (base, offset));
        let pointer = match (made(offset), made(offset.wrapping_sub(1))) {
            (Some(same), _) => operand(&self.exact_pointers.remove(same).1),
            (_, Some(before)) if position > 0 || start != 0 && self.is_at_hand(address) => {
                let before = self.exact_pointers[before].1;
                self.sum(Operator::Add, &before, &number(1, 2))
            }
            _ => self.operand(address),
        };
        let pointer = self.pointer(&pointer);
        if self.exact_pointers.len() == MOST_POINTERS {
            self.exact_pointers.remove(0);
        }
        self.exact_pointers.push(((base, offset), pointer));
        let bare = Address::new(Some(pointer), None, Location::number(0));
        self.routine.through(Address { exact: true, ..bare }, 1)
    }

    /// An address as a base and a constant offset.
    fn without_constants(&self, mut address: Value) -> (Value, i32) {
        let mut offset = 0_i32;
        while let Op::Offset(base, bytes) = self.body[address].op
            && let Some(bytes) = self.body.as_integer(bytes)
        {
            (address, offset) = (base, offset.wrapping_add(bytes as i32));
        }
        (address, offset)
    }
}
