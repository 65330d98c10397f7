//! The stack frame, which is reached through the stack pointer alone.
//!
//! From the return address down come saved registers, local variables, cells and outgoing
//! arguments. The first two are set up only on paths that need them. Cells come and go with their
//! values, by pushes and pops where that works out, so the depth of the stack is known at each
//! instruction but not the same at all.

use std::ops::RangeInclusive;

use crosspas_ir::{Block, Body, Fault, Slot, Table};

use super::code::{
    Address, Area, Base, Code, Condition, Constant, Instruction, Op, Operand, Overflow, Register,
    Registers, Size, Symbol,
};
use super::liveness::{Intervals, Occupancy};
use crate::generator::{Goal, Shape};

pub const RETURN_ADDRESS_BYTES: i32 = 4;
const MOST_SAVED_BYTES: i32 = 4 * 15;

/// The parts of a frame that are known before registers are allocated.
pub struct Frame {
    /// From the bottom of the local variables, where the small ones are.
    slots: Table<Slot, i32>,
    local_bytes: i32,
    outgoing_bytes: i32,
}

/// What a routine does on the way in, besides making room.
#[derive(Clone, Copy)]
pub struct Prologue {
    pub saved: Registers,
    pub checks_stack: bool,
}

impl Frame {
    pub fn new(body: &Body, code: &Code) -> Frame {
        let mut used = Vec::new();
        let mut outgoing_bytes = 0;
        for instruction in code.instructions() {
            for address in instruction.operands().into_iter().filter_map(Operand::address) {
                match address.base {
                    Base::Frame(Area::Slot(slot)) => used.push(slot),
                    Base::Frame(Area::Outgoing) => {
                        let end = address.displacement.offset + instruction.size.stack_bytes();
                        outgoing_bytes = outgoing_bytes.max(end);
                    }
                    _ => {}
                }
            }
        }
        used.sort_by_key(|&slot| (body.slots[slot].size, slot));
        used.dedup();
        let mut frame = Frame { slots: body.slots.table(0), local_bytes: 0, outgoing_bytes };
        for slot in used {
            frame.slots[slot] = frame.local_bytes;
            // A frame beyond the address space fails to link; it need only not wrap round here.
            let size = body.slots[slot].size.clamp(1, 1 << 28).next_multiple_of(2);
            frame.local_bytes = (frame.local_bytes + size as i32).min(1 << 28);
        }
        frame
    }

    /// The number of each watched slot, and its offset from the return address.
    pub fn watched(&self, body: &Body, prologue: Prologue) -> Vec<(u32, i32)> {
        let below = 4 * prologue.saved.iter().count() as i32 + self.local_bytes;
        body.slots
            .iter()
            .filter_map(|(id, it)| Some((it.watched()?, self.slots[id] - below)))
            .collect()
    }

    /// Whether the routine has nothing on the stack that a callee could see.
    pub fn is_private(&self) -> bool {
        self.local_bytes == 0 && self.outgoing_bytes == 0
    }

    /// The offsets from the stack pointer that a place may come to have.
    pub fn offsets(&self, area: Area, bytes: i32, most_cell_bytes: i32) -> RangeInclusive<i64> {
        let below = most_cell_bytes + self.outgoing_bytes;
        let (least, more) = match area {
            Area::Outgoing => (0, 0),
            Area::Slot(slot) => (self.slots[slot], below),
            Area::Incoming => (self.local_bytes, below + MOST_SAVED_BYTES + RETURN_ADDRESS_BYTES),
        };
        let least = i64::from(least) + i64::from(bytes);
        least..=least + i64::from(more)
    }

    /// A place that is out of reach, as a place within reach and a distance on from that.
    pub fn halfway(&self, area: Area, bytes: i32) -> (Address, i32) {
        let rest = match area {
            Area::Slot(slot) => self.slots[slot].wrapping_add(bytes),
            Area::Incoming => self.local_bytes + bytes,
            Area::Outgoing => bytes,
        };
        (Address::frame(area, bytes.wrapping_sub(rest)), rest)
    }

    /// Adds the code that moves the stack pointer, and turns cells and areas into offsets from it.
    /// Returns the most bytes that the routine has on the stack.
    pub fn lay_out(&self, code: &mut Code, shape: &Shape, prologue: Prologue, goal: Goal) -> i32 {
        let fixed_bytes = 4 * prologue.saved.iter().count() as i32 + self.local_bytes;
        let intervals = Intervals::new(code, &shape.flow);
        let cells = Cells::new(code, &intervals);
        let framed = self.framed_blocks(code, shape, prologue, goal);
        let steady_bytes =
            if self.outgoing_bytes > 0 { cells.bytes + self.outgoing_bytes } else { 0 };
        let layout =
            Layout { frame: self, prologue, fixed_bytes, steady_bytes, cells, framed, intervals };
        layout.rewrite(code, shape);
        fixed_bytes + layout.cells.bytes + self.outgoing_bytes
    }

    /// The blocks that run with the registers saved and the local variables in place.
    fn framed_blocks(
        &self,
        code: &Code,
        shape: &Shape,
        prologue: Prologue,
        goal: Goal,
    ) -> Table<Block, bool> {
        let has_fixed_part = !self.is_private() || !prologue.saved.is_empty();
        let needs_frame = |instruction: &Instruction| {
            let in_frame = |operand: &Operand| match operand {
                Operand::Register(register) => !register.is_real() && has_fixed_part,
                Operand::Memory(address) => {
                    matches!(address.base, Base::Frame(_)) && has_fixed_part
                }
                _ => false,
            };
            instruction.operands().into_iter().any(in_frame)
                || instruction.writes().meets(prologue.saved)
                || prologue.checks_stack && matches!(instruction.op, Op::Call(_))
        };
        let mut framed = code.blocks.table(false);
        let mut work: Vec<_> = shape.flow.order.clone();
        work.retain(|&block| code.blocks[block].instructions.iter().any(needs_frame));
        while let Some(block) = work.pop() {
            if !std::mem::replace(&mut framed[block], true) {
                work.extend(&code.blocks[block].successors);
            }
        }
        let outside = shape.flow.order.iter().filter(|&&block| !framed[block]);
        let ways_in =
            outside.flat_map(|&block| &code.blocks[block].successors).filter(|&&it| framed[it]);
        let most_prologues = if goal == Goal::Speed { 3 } else { 1 };
        if ways_in.count() > most_prologues { code.blocks.table(true) } else { framed }
    }
}

/// Where each cell is. Those that are never live at once share a place.
struct Cells {
    /// How far below the local variables each one starts.
    depths: Table<Register, i32>,
    bytes: i32,
    /// Who has each word when, from the top down.
    words: Vec<Occupancy>,
}

impl Cells {
    /// Taking the cells in the order in which they are first set tends to make a stack of them.
    fn new(code: &Code, intervals: &Intervals) -> Cells {
        let mut order: Vec<_> = intervals.virtual_registers().collect();
        order.sort_by_key(|&cell| intervals.segments[cell][0].start);
        let mut words: Vec<Occupancy> = Vec::new();
        let mut depths = code.registers.table(0);
        for cell in order {
            let segments = &intervals.segments[cell];
            let count = code.registers[cell].size.stack_bytes() as usize / 2;
            let fits =
                |&first: &usize| words[first..].iter().take(count).all(|it| it.is_free(segments));
            let first = (0..words.len()).find(fits).unwrap_or(words.len());
            words.resize(words.len().max(first + count), Occupancy::default());
            words[first..first + count].iter_mut().for_each(|word| word.add(segments, cell));
            depths[cell] = 2 * (first + count) as i32;
        }
        Cells { depths, bytes: 2 * words.len() as i32, words }
    }

    /// How many bytes the cells that are live at a point reach down.
    fn bytes_at(&self, point: u32) -> i32 {
        let lowest =
            self.words.iter().rposition(|word| word.owner_within(&(point..point + 1)).is_some());
        lowest.map_or(0, |word| 2 * word as i32 + 2)
    }
}

/// Depths here are in bytes below the local variables.
struct Layout<'a> {
    frame: &'a Frame,
    prologue: Prologue,
    /// The saved registers and the local variables.
    fixed_bytes: i32,
    /// Outgoing arguments must be at the very bottom, so with them the depth never changes.
    steady_bytes: i32,
    cells: Cells,
    framed: Table<Block, bool>,
    intervals: Intervals,
}

impl Layout<'_> {
    fn rewrite(&self, code: &mut Code, shape: &Shape) {
        let mut on_entry = code.blocks.table(0);
        let mut on_exit = code.blocks.table(None);
        for &block in &shape.flow.order {
            let finished =
                shape.flow.predecessors[block].iter().filter(|&&from| on_exit[from].is_some());
            let likeliest =
                finished.max_by(|&&a, &&b| shape.frequencies[a].total_cmp(&shape.frequencies[b]));
            let inherited = likeliest.and_then(|&from| on_exit[from]).unwrap_or(0);
            let live = self.cells.bytes_at(self.intervals.starts[block]);
            on_entry[block] = inherited.max(live).max(self.least_depth(block));
            on_exit[block] = Some(self.rewrite_block(code, block, on_entry[block]));
        }
        for &from in &shape.flow.order {
            let mut successors = code.blocks[from].successors.clone();
            successors.sort();
            successors.dedup();
            for to in successors {
                let mut change = Vec::new();
                self.go_to(
                    to,
                    self.framed[from],
                    on_exit[from].unwrap_or(0),
                    on_entry[to],
                    &mut change,
                );
                code.insert_on_edge(from, to, &change);
            }
        }
        let (entry, mut start) = (code.entry(), Vec::new());
        self.go_to(entry, false, 0, on_entry[entry], &mut start);
        code.blocks[entry].prepend(start);
    }

    fn least_depth(&self, block: Block) -> i32 {
        if self.framed[block] { self.steady_bytes } else { 0 }
    }

    /// The code that takes the stack from one depth to that at the start of a block.
    fn go_to(
        &self,
        block: Block,
        framed: bool,
        mut depth: i32,
        wanted: i32,
        code: &mut Vec<Instruction>,
    ) {
        if self.framed[block] && !framed {
            if self.prologue.checks_stack {
                let limit = Constant::from(Symbol::StackLimit);
                code.push(Instruction::new(Op::Compare, Size::Long, limit, Register::STACK));
                code.push(Instruction::bare(Op::FailIf(Condition::Lower, Fault::Stack)));
            }
            code.extend(transfer(self.prologue.saved, Operand::None, Operand::PUSH));
            depth -= self.frame.local_bytes;
        }
        move_stack(depth, wanted, code);
    }

    /// Returns the depth at the end of the block.
    fn rewrite_block(&self, code: &mut Code, block: Block, mut depth: i32) -> i32 {
        let instructions = std::mem::take(&mut code.blocks[block].instructions);
        let mut done = Vec::with_capacity(instructions.len());
        let cell_of = |operand: &Operand| operand.register().filter(|register| !register.is_real());
        for (index, mut instruction) in instructions.into_iter().enumerate() {
            let point = self.intervals.starts[block] + 2 * index as u32;
            let (from, to) = (cell_of(&instruction.source), cell_of(&instruction.destination));
            let whole = |cell: Register, size: Size| {
                code.registers[cell].size == size && self.steady_bytes == 0
            };
            let wanted = to.map_or(0, |cell| self.cells.depths[cell]);
            let pushes = instruction.op == Op::Move
                && to.is_some_and(|cell| whole(cell, instruction.size))
                && wanted == depth + instruction.size.stack_bytes();
            if wanted > depth && !pushes {
                move_stack(depth, wanted, &mut done);
                depth = wanted;
            }
            let sizes = [instruction.source_size(), instruction.size];
            let pops = from
                .is_some_and(|cell| whole(cell, sizes[0]) && self.cells.depths[cell] == depth)
                && instruction.destination.register().is_some_and(Register::is_real)
                && self.cells.bytes_at(point + 1) < depth;
            for (operand, size) in instruction.operands_mut().into_iter().zip(sizes) {
                self.resolve(code, operand, size, depth);
            }
            match instruction.op {
                Op::Undefined => continue,
                Op::Return(_) | Op::TailCall(_) if self.framed[block] => {
                    move_stack(depth, -self.frame.local_bytes, &mut done);
                    done.extend(transfer(self.prologue.saved, Operand::POP, Operand::None));
                }
                Op::Return(_) | Op::TailCall(_) => move_stack(depth, 0, &mut done),
                _ if pushes => (instruction.destination, depth) = (Operand::PUSH, wanted),
                _ if pops => {
                    (instruction.source, depth) = (Operand::POP, depth - sizes[0].stack_bytes())
                }
                _ => {}
            }
            done.push(instruction);
        }
        code.blocks[block].instructions = done;
        depth
    }

    fn resolve(&self, code: &Code, operand: &mut Operand, size: Size, depth: i32) {
        match operand {
            Operand::Register(cell) if !cell.is_real() => {
                let low_part = code.registers[*cell].size.bytes() - size.bytes();
                *operand =
                    Address::at(Register::STACK, depth - self.cells.depths[*cell] + low_part)
                        .into();
            }
            Operand::Memory(address) => {
                let start = match address.base {
                    Base::Frame(Area::Outgoing) => 0,
                    Base::Frame(Area::Slot(slot)) => depth + self.frame.slots[slot],
                    Base::Frame(Area::Incoming) => depth + self.fixed_bytes + RETURN_ADDRESS_BYTES,
                    _ => return,
                };
                address.base = Base::Register(Register::STACK, Size::Long);
                address.displacement = address.displacement.plus(start);
            }
            _ => {}
        }
    }
}

fn move_stack(from_depth: i32, to_depth: i32, code: &mut Vec<Instruction>) {
    if from_depth != to_depth {
        let bytes = from_depth - to_depth;
        code.push(Instruction::new(Op::Add(Overflow::Wraps), Size::Long, bytes, Register::STACK));
    }
}

/// Pushes or pops some registers. One of the operands is none.
fn transfer(registers: Registers, source: Operand, destination: Operand) -> Option<Instruction> {
    let mut each = registers.iter();
    let first = each.next()?;
    let or_first = |operand| if operand == Operand::None { first.into() } else { operand };
    Some(match each.next() {
        None => Instruction::copy(Size::Long, or_first(source), or_first(destination)),
        Some(_) => Instruction::new(Op::MoveMany(registers), Size::Long, source, destination),
    })
}

/// Makes a routine's tests of the stack allow for the bytes that it and its callees then need.
pub fn set_stack_margin(code: &mut Code, bytes: u32) {
    let limit = Constant::from(Symbol::StackLimit);
    for instruction in code.instructions_mut().filter(|it| it.source == limit.into()) {
        instruction.source = limit.plus(bytes as i32).into();
    }
}
