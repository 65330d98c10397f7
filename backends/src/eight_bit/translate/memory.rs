//! Loads, stores, block moves, and the addressing modes that they use.

use crosspas_ir::{Access, BinaryOp, Body, Op, Signedness, Table, Value};

use super::Translator;
use crate::eight_bit::cpu::{Addressing, Cpu, Stack};
use crate::eight_bit::frame::used_slots;
use crate::eight_bit::operand::{
    Address, Area, Byte, Location, Operand, Symbol, ZERO, as_constant_word, number, operand,
    resized,
};
use crate::eight_bit::primitive::Primitive;
use crate::eight_bit::routine::{Kind, Operator, Relation, Routine, Step};
use crate::eight_bit::saves::MOST_SAVED_BYTES;
use crate::generator::Shape;

/// The furthest that a one-byte offset reaches with room for the widest value.
const SHORT_REACH: i32 = 252;
/// The 6502 adds a constant to an index by stepping Y.
const MOST_INDEX_STEPS: i32 = 6;

/// A sum that is used more often than this for each time that it is computed has been hoisted out
/// of a loop, and is best left there.
const MOST_REUSES: f32 = 1.5;

/// How a value is used.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// As the address of an access, directly or under further offsets.
    addressing: u32,
    other: u32,
    /// How often the value is computed.
    frequency: f32,
}

pub fn survey_uses(body: &Body, shape: &Shape) -> Table<Value, Uses> {
    let mut uses = body.values.table(Uses::default());
    // Backwards, so that the uses of an offset are counted before its own operands.
    for &block in shape.flow.order.iter().rev() {
        body[block].terminator.for_each_operand(|used| uses[used].other += 1);
        for &value in body[block].operations.iter().rev() {
            uses[value].frequency = shape.frequencies[block];
            match body[value].op {
                Op::Load { address, .. } => uses[address].addressing += 1,
                Op::Store { address, value, .. } => {
                    uses[address].addressing += 1;
                    uses[value].other += 1;
                }
                Op::Offset(base, offset) if uses[value].other == 0 => {
                    uses[base].addressing += uses[value].addressing;
                    uses[offset].other += 1;
                }
                ref op => op.for_each_operand(|used| uses[used].other += 1),
            }
        }
    }
    uses
}

/// The operand for part of the frame, after the step that computes its address if it is too far.
pub fn frame_bytes(
    routine: &mut Routine,
    cpu: &Cpu,
    offset: i32,
    size: usize,
) -> (Option<Step>, Operand) {
    let through = |routine: &mut Routine, pointer: &[Byte], offset: i32| {
        let pointer = Some([pointer[0], pointer[1]]);
        routine.through(Address::new(pointer, None, Location::number(offset)), size)
    };
    let reach = match cpu.stack {
        Stack::Addressable => {
            return (None, routine.memory(Location::new(Area::Frame, offset), size));
        }
        Stack::ThroughIndex => SHORT_REACH - MOST_SAVED_BYTES as i32,
        Stack::OnePage => SHORT_REACH,
    };
    if !(0..=reach).contains(&offset) {
        let pointer = routine.add_variable(2, None);
        let bytes = through(routine, &pointer, 0);
        (Some(Step::new(Kind::FrameAddress(offset), vec![pointer], vec![])), bytes)
    } else if cpu.stack == Stack::OnePage {
        let pointer = routine.memory(Location::symbol(Symbol::FramePointer), 2);
        (None, through(routine, &pointer, offset))
    } else {
        (None, routine.memory(Location::new(Area::Frame, offset), size))
    }
}

impl Translator<'_> {
    /// Small slots go first, where short offsets reach them.
    pub(super) fn lay_out_frame(&mut self) {
        let mut offsets = self.body.slots.table(0);
        for slot in used_slots(self.body) {
            offsets[slot] = self.routine.frame_bytes as i32;
            self.routine.frame_bytes =
                self.routine.frame_bytes.saturating_add(self.body.slots[slot].size);
        }
        self.routine.slot_offsets = Some(offsets);
    }

    /// The place that a constant address names.
    pub(super) fn named_location(&self, address: Value) -> Option<Location> {
        let (area, offset) = match (&self.body[address].op, &self.routine.slot_offsets) {
            (&Op::Global(id, offset), _) => (Area::Global(id), offset),
            (&Op::Slot(slot, offset), None) => (Area::Static(slot), offset),
            (&Op::Slot(slot, offset), Some(frame)) => {
                (Area::Frame, frame[slot].wrapping_add(offset))
            }
            (&Op::Integer(address), _) => (Area::Fixed, address as i32),
            _ => return None,
        };
        Some(Location::new(area, 0).plus(offset))
    }

    pub(super) fn load(&mut self, value: Value, address: Value, access: Access) -> Operand {
        if self.risks_dummy_read(value, address) {
            return self.load_exactly(address, self.size(value));
        }
        let bytes = self.memory_at(address, 0, self.size(value), true);
        let size =
            if access == Access::Volatile { bytes.len() } else { self.significant_size(value) };
        let result = self.variable(size);
        self.access(result.clone(), operand(&bytes[..size]), access);
        result
    }

    pub(super) fn store(&mut self, store: Value, address: Value, value: Value, access: Access) {
        let from = self.operand(value);
        if self.risks_dummy_read(store, address) {
            return self.store_exactly(address, &from);
        }
        let to = self.memory_at(address, 0, from.len(), from.len() == 1);
        self.access(to, from, access);
    }

    pub(super) fn access(&mut self, to: Operand, from: Operand, access: Access) {
        let kind = if access == Access::Volatile { Kind::VolatileMove } else { Kind::Move };
        self.push(Step { kind, untyped: access != Access::Typed, ..Step::moving(to, from) });
    }

    /// The `size` bytes that start `offset` bytes past an address. `spares_accumulator` says that
    /// the access leaves one free to be an index.
    fn memory_at(
        &mut self,
        mut address: Value,
        mut offset: i32,
        size: usize,
        spares_accumulator: bool,
    ) -> Operand {
        let addressing = self.program.cpu.addressing;
        while let Op::Offset(base, bytes) = self.body[address].op
            && let Some(bytes) = self.body.as_integer(bytes)
            && let further = Location::number(offset).plus(bytes as i32).offset
            && self.uses[address].other == 0
            && (addressing == Addressing::AnyOffset
                || (0..=SHORT_REACH).contains(&further)
                || self.indexes_static(base))
        {
            (address, offset) = (base, further);
        }
        match self.named_location(address) {
            Some(Location { area: Area::Frame, offset: start }) => {
                let cpu = self.program.cpu;
                let (step, bytes) = frame_bytes(&mut self.routine, cpu, start + offset, size);
                step.into_iter().for_each(|step| self.push(step));
                bytes
            }
            Some(location) => self.routine.memory(location.plus(offset), size),
            None => self
                .indexed(address, offset, size, spares_accumulator && size <= 2)
                .unwrap_or_else(|| {
                    let pointer = self.operand(address);
                    self.at_pointer(&pointer, Location::number(offset), size)
                }),
        }
    }

    pub(super) fn static_location(&self, address: Value) -> Option<Location> {
        self.named_location(address).filter(|location| location.area != Area::Frame)
    }

    /// Whether an address is one that the 6502 reaches as `table,x`.
    fn indexes_static(&self, address: Value) -> bool {
        self.program.cpu.addressing == Addressing::ByteIndex
            && matches!(self.body[address].op, Op::Offset(base, index)
                if self.static_location(base).is_some()
                    && !self.body[index].op.is_constant()
                    && self.unsigned_range(index).high < 256)
    }

    /// Whether a sum is computed about as often as it is used here.
    pub(super) fn is_at_hand(&self, address: Value) -> bool {
        self.frequency <= MOST_REUSES * self.uses[address].frequency
    }

    /// An address that is a sum, where the CPU can add as it accesses.
    fn indexed(
        &mut self,
        address: Value,
        offset: i32,
        size: usize,
        spares_accumulator: bool,
    ) -> Option<Operand> {
        let Op::Offset(base, index) = self.body[address].op else { return None };
        if self.body[index].op.is_constant() {
            return None;
        }
        let highest = self.unsigned_range(index).high;
        let uses = self.uses[address];

        let at_hand = self.is_at_hand(address);
        let (once, spares_accumulator) =
            (at_hand && uses.addressing + uses.other == 1, at_hand && spares_accumulator);
        let table = self.static_location(base).map(|table| table.plus(offset));
        match (self.program.cpu.addressing, table) {
            (Addressing::ByteIndex, Some(displacement)) if highest < 256 => {
                let index = self.operand(index)[0];
                Some(self.at_index(None, index, displacement, size))
            }
            (Addressing::ByteIndex, None)
                if offset <= MOST_INDEX_STEPS
                    && highest + i64::from(offset) + size as i64 <= 256 =>
            {
                let (pointer, index) = (self.operand(base), self.operand(index)[0]);
                Some(self.at_index(Some(&pointer), index, Location::number(offset), size))
            }
            (Addressing::ByteIndex, Some(table)) if once && self.is_multiple(index, size) => {
                // Only the high bytes need adding, as Y can take the index's low byte.
                let (start, index) = (table.address(), self.operand(index));
                let page = self.sum(Operator::Add, &index[1..], &start[1..]);
                Some(self.at_index(Some(&[start[0], page[0]]), index[0], Location::number(0), size))
            }
            (Addressing::ShortOffset, Some(table)) if once && self.stays_in_page(table, size) => {
                // Only the high bytes need adding, as the offset can be the table's low byte.
                let index = self.narrowed(index);
                let page = self.sum(Operator::Add, &index[1..], &table.address()[1..]);
                Some(self.at_pointer(&[index[0], page[0]], table, size))
            }
            // The 6809 reads an accumulator offset as signed.
            (Addressing::AnyOffset, Some(table))
                if highest < 128 && spares_accumulator && (size == 1 || once) =>
            {
                let index = self.operand(index)[0];
                Some(self.at_index(None, index, table, size))
            }
            (Addressing::AnyOffset, None)
                if highest < 128 && size == 1 && offset == 0 && spares_accumulator =>
            {
                let (pointer, index) = (self.operand(base), self.operand(index)[0]);
                Some(self.at_index(Some(&pointer), index, Location::number(0), size))
            }
            (Addressing::AnyOffset, Some(table)) if once => {
                let index = self.operand(index);
                self.routine.is_contiguous(&index).then(|| self.at_pointer(&index, table, size))
            }
            _ => None,
        }
    }

    /// Whether the bytes from a named location are sure to share a high byte.
    fn stays_in_page(&self, start: Location, size: usize) -> bool {
        match start.area {
            Area::Global(id) => {
                size as u32 <= self.program.alignment(id) && start.offset % size as i32 == 0
            }
            area => size == 1 && area != Area::Fixed,
        }
    }

    /// Whether a value is plainly a multiple of a power of two.
    fn is_multiple(&self, value: Value, factor: usize) -> bool {
        let number = |value: Value| self.body.as_integer(value);
        let known = match self.body[value].op {
            Op::Binary(BinaryOp::ShiftLeft, _, count) => {
                number(count).map(|count| 1 << count.min(8))
            }
            Op::Binary(BinaryOp::Multiply, _, multiplier) => number(multiplier),
            Op::Binary(BinaryOp::Add, left, right) if left == right => Some(2),
            _ => None,
        };
        known.unwrap_or(1) % factor as i64 == 0
    }

    pub(super) fn at_index(
        &mut self,
        pointer: Option<&[Byte]>,
        index: Byte,
        displacement: Location,
        size: usize,
    ) -> Operand {
        let index = Some(if index.is_constant() { self.copy_of(&[index])[0] } else { index });
        let pointer = pointer.map(|pointer| self.pointer(pointer));
        self.routine.through(Address::new(pointer, index, displacement), size)
    }

    pub(super) fn at_pointer(
        &mut self,
        pointer: &[Byte],
        displacement: Location,
        size: usize,
    ) -> Operand {
        let pointer = Some(self.pointer(pointer));
        self.routine.through(Address::new(pointer, None, displacement), size)
    }

    pub(super) fn pointer(&mut self, bytes: &[Byte]) -> [Byte; 2] {
        let word =
            if self.routine.is_contiguous(bytes) { operand(bytes) } else { self.copy_of(bytes) };
        [word[0], word[1]]
    }

    /// The size of a block, if it is small enough to move a word at a time without a loop.
    fn unrolled_size(&self, size: Value) -> Option<usize> {
        let words = self.program.module.target.word_bytes as i64;
        let most = words * if self.wants_size() { 4 } else { 8 };
        self.body.as_integer(size).filter(|&size| size <= most).map(|size| size as usize)
    }

    fn words_of(&mut self, address: Value, size: usize) -> Vec<Operand> {
        let word =
            |start: usize| self.memory_at(address, start as i32, (size - start).min(2), false);
        (0..size).step_by(2).map(word).collect()
    }

    pub(super) fn copy(&mut self, to: Value, from: Value, size: Value) {
        if let Some(size) = self.unrolled_size(size) {
            for (to, from) in self.words_of(to, size).iter().zip(self.words_of(from, size)) {
                let value = self.copy_of(&from);
                self.emit(Kind::Move, to, &[&value]);
            }
        } else {
            let (to, from) = (self.operand(to), self.operand(from));
            self.block_move(Primitive::Copy, &to, &from, size);
        }
    }

    pub(super) fn fill(&mut self, to: Value, byte: Value, size: Value) {
        let byte = self.operand(byte);
        if let Some(size) = self.unrolled_size(size) {
            for to in self.words_of(to, size) {
                self.emit(Kind::Move, &to, &[&[byte[0]; 2][..to.len()]]);
            }
        } else {
            let to = self.operand(to);
            self.block_move(Primitive::Fill, &to, &byte, size);
        }
    }

    fn block_move(&mut self, primitive: Primitive, to: &[Byte], source: &[Byte], size: Value) {
        let indexable = self.program.cpu.addressing == Addressing::ByteIndex;
        match self.body.as_integer(size) {
            Some(size @ ..=256) if indexable => self.byte_loop(to, source, size),
            _ => {
                let size = self.operand(size);
                self.call_primitive(primitive, &[to, source, &size], &[]);
            }
        }
    }

    /// Copies from the address, or fills with the byte, in `source`, from the top down.
    fn byte_loop(&mut self, to: &[Byte], source: &[Byte], size: i64) {
        let until_negative = size <= 128;
        let index = self.copy_of(&number(size - i64::from(until_negative), 1));
        let mut element = |address: &[Byte]| match as_constant_word(address) {
            Some(table) => self.at_index(None, index[0], table, 1),
            None => self.at_index(Some(address), index[0], Location::number(0), 1),
        };
        let to = element(to);
        let from = if source.len() == 2 { element(source) } else { resized(source, 1) };
        let (again, done) = (self.new_block(), self.new_block());
        self.end(Kind::Jump, &[], &[again]);
        self.block = again;
        if !until_negative {
            self.count_down(&index);
        }
        self.emit(Kind::Move, &to, &[&from]);
        if until_negative {
            self.count_down(&index);
        }
        let relation =
            if until_negative { Relation::Less(Signedness::Signed) } else { Relation::Equal };
        self.end(Kind::Branch(relation), &[&index, &[ZERO]], &[done, again]);
        self.block = done;
    }
}
