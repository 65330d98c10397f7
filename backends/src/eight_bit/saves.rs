//! Keeps variables on the stack during calls that may overwrite the whole pool.
//!
//! A variable is saved where it is computed, unless its saved copy is still good, and restored
//! after the call. Reads that follow go to the saved copy, so most restores turn out dead.
//!
//! Where that would take a restore for each of very many pairs of a variable and a call, the
//! variables that are seldom used live on the stack instead.

use std::cmp::Reverse;

use crosspas_ir::{Block, Id, Table};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cpu::Stack;
use super::interference::{Interference, first_fit};
use super::liveness::{Liveness, variable_key};
use super::operand::{Area, Byte, Location, Operand, Variable, distinct_variables};
use super::program::Program;
use super::register::Register;
use super::routine::{Call, Kind, Routine, Step};
use super::translate::frame_bytes;
use crate::generator::{Set, Shape};

/// Where the stack is awkward to reach, further saves go in the frame.
pub const MOST_SAVED_BYTES: usize = 40;

/// In a routine that would have more restores than this, some variables live on the stack.
const MOST_RESTORES: usize = 2048;
/// Those are the ones that cross this many more calls than they have reads and writes.
const SPARE_RESTORES: usize = 8;

/// The variables to keep during the call at each block and position.
type Crossings = FxHashMap<(Block, usize), Set>;

#[derive(Clone, Copy)]
struct SavedCopy {
    /// Its place in a set of copies.
    number: usize,
    offset: usize,
}

struct Saver<'a> {
    program: &'a Program<'a>,
    routine: &'a mut Routine,
    crossings: Crossings,
    copies: Table<Variable, Option<SavedCopy>>,
    copy_count: usize,
    /// Where the saves that do not fit on the stack start in the frame.
    overflow: u32,
}

pub fn save_across_calls(program: &Program, routine: &mut Routine, shape: &Shape) {
    let crossings = find_crossings(program, routine, shape);
    if crossings.is_empty() {
        return;
    }
    let (copies, overflow) = (routine.variables.table(None), routine.frame_bytes);
    let mut saver = Saver { program, routine, crossings, copies, copy_count: 0, overflow };
    let restores = saver.count_restores();
    saver.place_copies(shape, &restores);
    if restores.items().iter().sum::<usize>() > MOST_RESTORES {
        saver.leave_on_stack(shape, &restores);
    }
    let good_on_entry = saver.find_good_copies(shape);
    for &block in &shape.flow.order {
        saver.insert_moves(block, good_on_entry[block].clone());
        saver.read_from_copies(block);
    }
}

fn find_crossings(program: &Program, routine: &Routine, shape: &Shape) -> Crossings {
    let is_unsafe = |call: &Call| program.changes(call.callee).whole_pool;
    let mut crossings = Crossings::default();
    if routine.calls().any(is_unsafe) {
        let liveness = Liveness::new(routine, &shape.flow, variable_key);
        liveness.walk(routine, &shape.flow, |block, position, live| {
            let step = &routine.blocks[block].steps[position];
            if step.call().is_some_and(is_unsafe) {
                let mut kept = live.clone();
                step.written().filter_map(variable_key).for_each(|result| kept.remove(result));
                crossings.extend((!kept.is_empty()).then_some(((block, position), kept)));
            }
        });
    }
    crossings
}

impl Saver<'_> {
    fn kept_at(&self, at: (Block, usize)) -> impl Iterator<Item = Variable> {
        self.crossings.get(&at).into_iter().flat_map(Set::iter).map(Variable::new)
    }

    fn count_restores(&self) -> Table<Variable, usize> {
        let mut restores = self.routine.variables.table(0);
        self.crossings.keys().flat_map(|&at| self.kept_at(at)).for_each(|it| restores[it] += 1);
        restores
    }

    /// Restores the variables that are seldom used before each read, and saves them after each
    /// write, so that they cross no call.
    fn leave_on_stack(&mut self, shape: &Shape, restores: &Table<Variable, usize>) {
        let mut mentions = self.routine.variables.table(0);
        for step in shape.flow.order.iter().flat_map(|&block| &self.routine.blocks[block].steps) {
            let named = distinct_variables(step.written().chain(self.routine.read_by(step)));
            named.into_iter().for_each(|variable| mentions[variable] += 1);
        }
        let is_left = |it: &Variable| restores[*it] > mentions[*it] + SPARE_RESTORES;
        for &block in &shape.flow.order {
            let mut steps = Vec::new();
            for step in std::mem::take(&mut self.routine.blocks[block].steps) {
                let read = distinct_variables(self.routine.read_by(&step));
                let written = distinct_variables(step.written());
                steps.extend(read.into_iter().filter(is_left).flat_map(|it| self.restore(it)));
                steps.push(step);
                steps.extend(written.into_iter().filter(is_left).flat_map(|it| self.save(it)));
            }
            self.routine.blocks[block].steps = steps;
        }
        self.crossings = find_crossings(self.program, self.routine, shape);
    }

    fn place_copies(&mut self, shape: &Shape, restores: &Table<Variable, usize>) {
        let graph = Interference::new(self.routine, shape);
        let size = |variable: Variable| self.routine.variables[variable].size;
        let mut saved: Vec<Variable> = restores.ids().filter(|&it| restores[it] > 0).collect();
        saved.sort_unstable_by_key(|&variable| (Reverse(size(variable)), variable));
        let mut end = 0;
        for (number, &variable) in saved.iter().enumerate() {
            let mut taken = FixedBitSet::with_capacity(end);
            for other in graph.neighbours[variable].iter().map(Variable::new) {
                if let Some(SavedCopy { offset, .. }) = self.copies[other] {
                    taken.insert_range(offset..offset + size(other));
                }
            }
            let offset = first_fit(0, size(variable), |byte| taken.contains(byte));
            self.copies[variable] = Some(SavedCopy { number, offset });
            end = end.max(offset + size(variable));
        }
        self.copy_count = saved.len();
        let on_stack = end.min(self.stack_room());
        self.routine.saves_bytes = on_stack as u32;
        self.routine.frame_bytes = self.overflow.saturating_add((end - on_stack) as u32);
    }

    fn stack_room(&self) -> usize {
        if self.stack_is_cheap() { usize::MAX } else { MOST_SAVED_BYTES }
    }

    fn stack_is_cheap(&self) -> bool {
        self.program.cpu.stack == Stack::Addressable
    }

    fn copy_of(&self, variable: Variable) -> Option<SavedCopy> {
        self.copies.get(variable).copied().flatten()
    }

    /// Updates the set of variables whose saved copies are good.
    fn advance(&self, good: &mut FixedBitSet, step: &Step, at: (Block, usize)) {
        let number = |variable| self.copy_of(variable).map(|copy| copy.number);
        good.extend(self.kept_at(at).filter_map(number));
        step.written()
            .filter_map(Byte::variable)
            .filter_map(number)
            .for_each(|stale| good.remove(stale));
    }

    fn find_good_copies(&self, shape: &Shape) -> Table<Block, FixedBitSet> {
        let mut all = FixedBitSet::with_capacity(self.copy_count);
        all.insert_range(..);
        let mut on_entry = self.routine.blocks.table(all);
        on_entry[shape.flow.order[0]].clear();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &shape.flow.order {
                let mut good = on_entry[block].clone();
                for (position, step) in self.routine.blocks[block].steps.iter().enumerate() {
                    self.advance(&mut good, step, (block, position));
                }
                for &next in &self.routine.blocks[block].successors {
                    changed |= !on_entry[next].is_subset(&good);
                    on_entry[next].intersect_with(&good);
                }
            }
        }
        on_entry
    }

    fn insert_moves(&mut self, block: Block, mut good: FixedBitSet) {
        let steps = std::mem::take(&mut self.routine.blocks[block].steps);
        // What goes before each step, and so after the one before it.
        let mut before: Vec<Vec<Step>> = vec![Vec::new(); steps.len()];
        let mut computed: FxHashMap<Variable, usize> = FxHashMap::default();
        let start = usize::from(matches!(steps[0].kind, Kind::Receive(_)));
        for (position, step) in steps.iter().enumerate() {
            for variable in Vec::from_iter(self.kept_at((block, position))) {
                if self.copy_of(variable).is_some_and(|copy| !good.contains(copy.number)) {
                    let after = computed.get(&variable).map_or(start, |position| position + 1);
                    before[after].extend(self.save(variable));
                }
                before[position + 1].extend(self.restore(variable));
            }
            self.advance(&mut good, step, (block, position));
            computed.extend(
                step.written().filter_map(Byte::variable).map(|written| (written, position)),
            );
        }
        let merged =
            before.into_iter().zip(steps).flat_map(|(moves, step)| moves.into_iter().chain([step]));
        self.routine.blocks[block].steps = merged.collect();
    }

    fn save(&mut self, variable: Variable) -> Vec<Step> {
        self.moves(variable, |own, copy| Step::moving(copy, own))
    }

    fn restore(&mut self, variable: Variable) -> Vec<Step> {
        self.moves(variable, Step::moving)
    }

    /// The steps that save a variable or restore it, given the move between it and its copy.
    fn moves(&mut self, variable: Variable, moving: fn(Operand, Operand) -> Step) -> Vec<Step> {
        let bytes = self.routine.bytes_of(variable);
        let (address, copy) = match self.stack_copy(variable) {
            Some(copy) => (None, copy),
            None => {
                let offset =
                    self.copy_of(variable).map_or(0, |copy| copy.offset) - MOST_SAVED_BYTES;
                let offset = self.overflow.wrapping_add(offset as u32) as i32;
                frame_bytes(self.routine, self.program.cpu, offset, bytes.len())
            }
        };
        address.into_iter().chain([moving(bytes, copy)]).collect()
    }

    fn stack_copy(&self, variable: Variable) -> Option<Operand> {
        let offset = self.copy_of(variable).filter(|copy| copy.offset < self.stack_room())?.offset;
        let size = self.routine.variables[variable].size;
        Some(self.routine.memory(Location::new(Area::Saves, offset as i32), size))
    }

    fn read_from_copies(&mut self, block: Block) {
        let cheap = self.stack_is_cheap();
        let mut steps = std::mem::take(&mut self.routine.blocks[block].steps);
        let mut copies: FxHashMap<Byte, Byte> = FxHashMap::default();
        let is_copy =
            |bytes: &Operand| matches!(bytes[0], Byte::Memory(Location { area: Area::Saves, .. }));
        for step in &mut steps {
            let pair = match (&step.outputs[..], &step.inputs[..]) {
                ([variable], [copy]) if is_copy(copy) => Some((variable.clone(), copy.clone())),
                ([copy], [variable]) if is_copy(copy) && cheap => {
                    Some((variable.clone(), copy.clone()))
                }
                _ => None,
            };
            let replace = |byte: Byte| copies.get(&byte).copied().unwrap_or(byte);
            if cheap {
                self.routine.map_reads(step, replace);
            } else {
                // The 6502 cannot load X from the stack, which it reaches through X.
                let into_x = step.call().and_then(|call| {
                    call.arguments.iter().position(|&to| to == Some(Register::IndexX))
                });
                let inputs =
                    step.inputs.iter_mut().enumerate().filter(|input| Some(input.0) != into_x);
                inputs.flat_map(|input| input.1).for_each(|byte| *byte = replace(*byte));
            }
            for byte in step.written() {
                copies.remove(&byte);
            }
            copies.extend(
                pair.into_iter().flat_map(|(variable, copy)| variable.into_iter().zip(copy)),
            );
        }
        self.routine.blocks[block].steps = steps;
    }
}
