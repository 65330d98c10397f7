//! Which real registers and flags are live.

use crosspas_ir::{Block, Flow, Table};

use crate::m68000::generate::code::{Code, Instruction, Op, Registers};

pub struct Live {
    pub on_entry: Table<Block, Registers>,
    pub on_exit: Table<Block, Registers>,
}

impl Live {
    pub fn new(code: &Code, flow: &Flow) -> Live {
        let mut live = Live {
            on_entry: code.blocks.table(Registers::NONE),
            on_exit: code.blocks.table(Registers::NONE),
        };
        let mut written = code.blocks.table(Registers::NONE);
        for &block in &flow.order {
            for instruction in code.blocks[block].instructions.iter().rev() {
                live.on_entry[block] = before(instruction, live.on_entry[block]);
                written[block] |= instruction.writes();
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in flow.order.iter().rev() {
                let successors = code.blocks[block].successors.iter();
                let on_exit =
                    successors.fold(Registers::NONE, |set, &next| set | live.on_entry[next]);
                changed |= std::mem::replace(&mut live.on_exit[block], on_exit) != on_exit;
                live.on_entry[block] |= on_exit - written[block];
            }
        }
        live
    }

    /// What is live after each instruction of a block.
    pub fn after_each(&self, code: &Code, block: Block) -> Vec<Registers> {
        let backwards = code.blocks[block].instructions.iter().rev();
        let mut after: Vec<_> = backwards
            .scan(self.on_exit[block], |live, it| Some(std::mem::replace(live, before(it, *live))))
            .collect();
        after.reverse();
        after
    }
}

fn before(instruction: &Instruction, after: Registers) -> Registers {
    (after - instruction.writes()) | instruction.reads()
}

/// Removes instructions that only set real registers which are not read.
pub fn remove_dead(code: &mut Code, flow: &Flow) {
    let liveness = Live::new(code, flow);
    for &block in &flow.order {
        let mut live = liveness.on_exit[block];
        let instructions = &mut code.blocks[block].instructions;
        instructions.reverse();
        instructions.retain(|instruction| {
            let dead = instruction.is_pure()
                && !matches!(instruction.op, Op::Parameter(_))
                && instruction.destination.register().is_some_and(|to| to.is_real())
                && !instruction.writes().meets(live);
            if !dead {
                live = before(instruction, live);
            }
            !dead
        });
        instructions.reverse();
    }
}
