//! Which variables, or which bytes of the pool, hold a value that will be read.

use crosspas_ir::{Block, Flow, Id, Table};

use super::operand::Byte;
use super::routine::{Routine, Step};
use crate::generator::{Mentions, Set, live_out};

/// Numbers the things whose liveness is wanted.
pub type Key = fn(Byte) -> Option<usize>;

pub fn variable_key(byte: Byte) -> Option<usize> {
    byte.variable().map(Id::index)
}

pub fn pool_key(byte: Byte) -> Option<usize> {
    byte.pool_offset().map(usize::from)
}

pub struct Liveness {
    key: Key,
    pub live_in: Table<Block, Set>,
}

impl Liveness {
    pub fn new(routine: &Routine, flow: &Flow, key: Key) -> Liveness {
        let mut mentions = Mentions::default();
        for &block in &flow.order {
            for step in &routine.blocks[block].steps {
                routine.read_by(step).filter_map(key).for_each(|it| mentions.note(it, block, true));
                step.written().filter_map(key).for_each(|it| mentions.note(it, block, false));
            }
        }
        Liveness { key, live_in: mentions.live_in(flow) }
    }

    pub fn is_live_in(&self, block: Block, item: usize) -> bool {
        self.live_in[block].contains(item)
    }

    pub fn live_out(&self, routine: &Routine, block: Block) -> Set {
        live_out(&self.live_in, &routine.blocks[block].successors)
    }

    /// Turns what is live after a step into what is live before it.
    pub fn step_back(&self, routine: &Routine, step: &Step, live: &mut Set) {
        step.written().filter_map(self.key).for_each(|write| live.remove(write));
        routine.read_by(step).filter_map(self.key).for_each(|read| live.insert(read));
    }

    /// Visits the steps of every block, last first, with their positions and what is live after.
    pub fn walk(&self, routine: &Routine, flow: &Flow, mut visit: impl FnMut(Block, usize, &Set)) {
        for &block in &flow.order {
            let mut live = self.live_out(routine, block);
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
    for &block in flow.order.iter().rev() {
        let mut live = liveness.live_out(routine, block);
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
        liveness.live_in[block] = live;
    }
}
