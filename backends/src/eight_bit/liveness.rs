//! Which variables, or which bytes of the pool, hold a value that will be read.

use crosspas_ir::{Block, Flow, Id, Table};

use super::operand::Byte;
use super::routine::{Routine, Step};

/// Numbers the things whose liveness is wanted.
pub type Key = fn(Byte) -> Option<usize>;

pub fn variable_key(byte: Byte) -> Option<usize> {
    byte.variable().map(Id::index)
}

pub fn pool_key(byte: Byte) -> Option<usize> {
    byte.pool_offset().map(usize::from)
}

/// A set of small numbers that is quick to clear and to list.
#[derive(Default)]
pub struct SparseSet {
    members: Vec<usize>,
    positions: Vec<u32>,
}

impl SparseSet {
    pub fn contains(&self, member: usize) -> bool {
        let position = self.positions.get(member);
        position.is_some_and(|&position| self.members.get(position as usize) == Some(&member))
    }

    pub fn insert(&mut self, member: usize) {
        if !self.contains(member) {
            self.positions.resize(self.positions.len().max(member + 1), 0);
            self.positions[member] = self.members.len() as u32;
            self.members.push(member);
        }
    }

    pub fn remove(&mut self, member: usize) {
        if self.contains(member) {
            let position = self.positions[member];
            self.members.swap_remove(position as usize);
            if let Some(&moved) = self.members.get(position as usize) {
                self.positions[moved] = position;
            }
        }
    }

    pub fn clear(&mut self) {
        self.members.clear();
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }
}

pub struct Liveness {
    key: Key,
    /// In rising order.
    pub live_in: Table<Block, Vec<usize>>,
}

impl Liveness {
    /// Follows each key back from the blocks that read it to the blocks that write it.
    pub fn new(routine: &Routine, flow: &Flow, key: Key) -> Liveness {
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        let mut written = SparseSet::default();
        for &block in &flow.order {
            written.clear();
            for step in &routine.blocks[block].steps {
                let exposed = routine.read_by(step).filter_map(key);
                reads.extend(
                    exposed.filter(|&read| !written.contains(read)).map(|read| (read, block)),
                );
                step.written().filter_map(key).for_each(|write| written.insert(write));
            }
            writes.extend(written.members().iter().map(|&write| (write, block)));
        }
        reads.sort_unstable();
        writes.sort_unstable();

        let mut live_in = routine.blocks.table(Vec::new());
        for group in reads.chunk_by(|first, second| first.0 == second.0) {
            let item = group[0].0;
            let mut work: Vec<Block> = group.iter().map(|read| read.1).collect();
            while let Some(block) = work.pop() {
                if live_in[block].last() != Some(&item) {
                    live_in[block].push(item);
                    let before = flow.predecessors[block].iter();
                    work.extend(
                        before.filter(|&&from| writes.binary_search(&(item, from)).is_err()),
                    );
                }
            }
        }
        Liveness { key, live_in }
    }

    pub fn is_live_in(&self, block: Block, item: usize) -> bool {
        self.live_in[block].binary_search(&item).is_ok()
    }

    /// Sets `live` to what is live at the end of a block.
    pub fn live_out(&self, routine: &Routine, block: Block, live: &mut SparseSet) {
        live.clear();
        let successors = routine.blocks[block].successors.iter();
        successors.flat_map(|&next| &self.live_in[next]).for_each(|&item| live.insert(item));
    }

    /// Turns what is live after a step into what is live before it.
    pub fn step_back(&self, routine: &Routine, step: &Step, live: &mut SparseSet) {
        step.written().filter_map(self.key).for_each(|write| live.remove(write));
        routine.read_by(step).filter_map(self.key).for_each(|read| live.insert(read));
    }

    /// Visits the steps of every block, last first, with their positions and what is live after.
    pub fn walk(
        &self,
        routine: &Routine,
        flow: &Flow,
        mut visit: impl FnMut(Block, usize, &SparseSet),
    ) {
        let mut live = SparseSet::default();
        for &block in &flow.order {
            self.live_out(routine, block, &mut live);
            for (position, step) in routine.blocks[block].steps.iter().enumerate().rev() {
                visit(block, position, &live);
                self.step_back(routine, step, &mut live);
            }
        }
    }
}

/// Removes the steps that compute variables that nothing reads, and those that move nothing.
pub fn remove_dead_steps(routine: &mut Routine, flow: &Flow) {
    let mut liveness = Liveness::new(routine, flow, variable_key);
    let mut live = SparseSet::default();
    for &block in flow.order.iter().rev() {
        liveness.live_out(routine, block, &mut live);
        let mut steps = std::mem::take(&mut routine.blocks[block].steps);
        steps.reverse();
        steps.retain(|step| {
            let unread = |byte| variable_key(byte).is_some_and(|key| !live.contains(key));
            let dead = step.is_idle() || step.is_pure() && step.written().all(unread);
            if !dead {
                liveness.step_back(routine, step, &mut live);
            }
            !dead
        });
        steps.reverse();
        routine.blocks[block].steps = steps;
        // The blocks before this one now see fewer reads.
        liveness.live_in[block] = live.members().to_vec();
    }
}
