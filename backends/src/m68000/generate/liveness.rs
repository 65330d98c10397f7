//! Where virtual registers are live.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use crosspas_ir::{Block, Flow, Id, Table};

use super::code::{Code, Instruction, Op, Register, Registers};
use crate::generator::{Mentions, Set, live_out};

/// Blocks that have fewer live registers than this keep their order among themselves.
const CROWD: usize = 64;

/// The virtual registers that are live at the start of each block.
pub struct Liveness(Table<Block, Set>);

impl Liveness {
    pub fn new(code: &Code, flow: &Flow) -> Liveness {
        let mut mentions = Mentions::default();
        for &block in &flow.order {
            for instruction in &code.blocks[block].instructions {
                instruction.for_each_register(|register, role| {
                    if !register.is_real() {
                        mentions.note(register.index(), block, role.reads());
                    }
                });
            }
        }
        Liveness(mentions.live_in(flow))
    }

    /// Whether a register is live at the end of a block that has these successors.
    pub fn is_live_out(&self, successors: &[Block], register: Register) -> bool {
        successors.iter().any(|&next| self.0[next].contains(register.index()))
    }
}

/// Removes instructions that only set virtual registers which are not read.
pub fn remove_dead(code: &mut Code, flow: &Flow) {
    let Liveness(live_in) = Liveness::new(code, flow);
    for &block in &flow.order {
        let mut live = live_out(&live_in, &code.blocks[block].successors);
        let instructions = &mut code.blocks[block].instructions;
        instructions.reverse();
        instructions.retain(|instruction| {
            let unread = |to: Register| !to.is_real() && !live.contains(to.index());
            if instruction.is_pure() && instruction.destination.register().is_some_and(unread) {
                return false;
            }
            instruction.for_each_register(|register, role| {
                if !role.reads() {
                    live.remove(register.index());
                }
            });
            instruction.for_each_register(|register, role| {
                if role.reads() {
                    live.insert(register.index());
                }
            });
            true
        });
        instructions.reverse();
    }
}

/// Instruction `n`, counting through the blocks in order, reads at point `2n` and writes at
/// `2n + 1`.
pub type Segment = Range<u32>;

/// The points at which each register is live, in rising order. A real register must not be live
/// from one block to the next, and what calls do to it is left out.
pub struct Intervals {
    pub segments: Table<Register, Vec<Segment>>,
    /// The blocks, in the order of their points.
    pub order: Vec<Block>,
    /// The first point of each block.
    pub starts: Table<Block, u32>,
    pub liveness: Liveness,
}

impl Intervals {
    /// Works backwards. The segment of a live virtual register reaches back to point 0 until its
    /// true start is found, so a block costs nothing for the registers that only pass through it.
    pub fn new(code: &Code, flow: &Flow) -> Intervals {
        let liveness = Liveness::new(code, flow);
        // A way out of a crowded loop would put a gap in every register's life, so it goes later.
        let mut order = flow.order.clone();
        order.sort_by_cached_key(|&block| {
            Reverse((liveness.0[block].len() / CROWD).checked_ilog2())
        });
        let mut open = &Set::default();
        let mut segments: Table<Register, Vec<Segment>> = code.registers.table(Vec::new());
        let mut starts = code.blocks.table(0);
        // Each block has a spare pair of points at its end, so that none is empty.
        let length = |block: Block| 2 * code.blocks[block].instructions.len() as u32 + 2;
        let mut end: u32 = flow.order.iter().map(|&block| length(block)).sum();
        for &block in order.iter().rev() {
            let start = end - length(block);
            let live = live_out(&liveness.0, &code.blocks[block].successors);
            open.without(&live).for_each(|it| defined_at(&mut segments[Register::new(it)], end));
            live.without(open).for_each(|it| live_up_to(&mut segments[Register::new(it)], 0..end));
            for (index, instruction) in code.blocks[block].instructions.iter().enumerate().rev() {
                note_instruction(&mut segments, instruction, start..start + 2 * index as u32 + 1);
            }
            (starts[block], end, open) = (start, start, &liveness.0[block]);
        }
        segments.items_mut().iter_mut().for_each(|list| list.reverse());
        Intervals { segments, order, starts, liveness }
    }

    /// The point at which an instruction of a block writes.
    pub fn writing_point(&self, block: Block, index: usize) -> u32 {
        self.starts[block] + 2 * index as u32 + 1
    }

    pub fn virtual_registers(&self) -> impl Iterator<Item = Register> {
        let used = self.segments.iter().filter(|(_, segments)| !segments.is_empty());
        used.map(|(register, _)| register).filter(|it| !it.is_real())
    }
}

/// Notes what an instruction writes and reads. `before` runs from the start of its block up to the
/// point at which it writes.
fn note_instruction(
    segments: &mut Table<Register, Vec<Segment>>,
    instruction: &Instruction,
    before: Segment,
) {
    let point = before.end;
    instruction.for_each_register(|register, role| {
        if role.writes() {
            defined_at(&mut segments[register], point);
        }
    });
    let implied = match instruction.op {
        Op::Call(call) => {
            for register in call.clobbers.iter() {
                if segments[register].last().is_some_and(|it| it.start < point) {
                    defined_at(&mut segments[register], point);
                }
            }
            call.arguments
        }
        Op::Return(results) => results,
        _ => Registers::NONE,
    };
    implied.iter().for_each(|register| live_up_to(&mut segments[register], before.clone()));
    instruction.for_each_register(|register, role| {
        if role.reads() {
            let start = if register.is_real() { before.start } else { 0 };
            live_up_to(&mut segments[register], start..point);
        }
    });
}

/// Makes a register live up to a point. Its segments are in falling order so far.
fn live_up_to(segments: &mut Vec<Segment>, segment: Segment) {
    match segments.last_mut() {
        Some(last) if last.start <= segment.end => last.start = segment.start,
        _ => segments.push(segment),
    }
}

fn defined_at(segments: &mut Vec<Segment>, point: u32) {
    match segments.last_mut() {
        Some(last) if last.start <= point => last.start = point,
        _ => segments.push(point..point + 1),
    }
}

/// Segments that do not overlap, each with its owner.
#[derive(Clone, Default)]
pub struct Occupancy(BTreeMap<u32, (u32, Register)>);

impl Occupancy {
    pub fn of(segments: &[Segment], owner: Register) -> Occupancy {
        let mut occupancy = Occupancy::default();
        occupancy.add(segments, owner);
        occupancy
    }

    pub fn add(&mut self, segments: &[Segment], owner: Register) {
        self.0.extend(segments.iter().map(|segment| (segment.start, (segment.end, owner))));
    }

    pub fn is_free(&self, segments: &[Segment]) -> bool {
        segments.iter().all(|segment| self.owner_within(segment).is_none())
    }

    pub fn owner_within(&self, segment: &Segment) -> Option<Register> {
        let (_, &(end, owner)) = self.0.range(..segment.end).next_back()?;
        (end > segment.start).then_some(owner)
    }

    pub fn owner_at(&self, point: u32) -> Option<Register> {
        self.owner_within(&(point..point + 1))
    }

    pub fn segments(&self) -> Vec<Segment> {
        self.0.iter().map(|(&start, &(end, _))| start..end).collect()
    }

    pub fn segment_count(&self) -> usize {
        self.0.len()
    }
}
