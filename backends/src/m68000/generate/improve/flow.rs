//! Removes jumps: those to jumps, and those to code so short that a copy is better.

use crosspas_ir::{Block, Partition};

use super::live::Live;
use crate::generator::{Goal, Shape};
use crate::m68000::generate::code::{Code, Instruction, Op, Registers};

/// The most instructions that are copied to save a jump in a loop.
const SHORT_BLOCK: usize = 8;

/// Makes the moves on a loop's backward edge before the test, if the way out does not mind.
/// The branch can then go straight to the top.
pub fn move_before_latches(code: &mut Code, shape: &Shape) {
    let live = Live::new(code, &shape.flow);
    for &edge in shape.loops.all.items().iter().flat_map(|found| &found.latches) {
        let &[latch] = &shape.flow.predecessors[edge][..] else { continue };
        let (moves, block) = (&code.blocks[edge].instructions, &code.blocks[latch]);
        let start = match block.instructions[..] {
            [.., Instruction { op: Op::CountDown, .. }] => block.instructions.len() - 1,
            [.., Instruction { op: Op::Compare, .. }, Instruction { op: Op::Branch(_), .. }] => {
                block.instructions.len() - 2
            }
            _ => continue,
        };
        let test = &block.instructions[start];
        let ways_out = block.successors.iter().filter(|&&next| next != edge);
        // Another backward edge may have had its moves made here already.
        let needed = ways_out
            .fold(test.reads(), |set, &next| set | live.on_entry[next] | live.on_exit[next]);
        let is_harmless = |instruction: &Instruction| {
            instruction.as_copy().is_some_and(|(from, to)| {
                to.is_real()
                    && !needed.contains(to)
                    && !(test.writes() & Registers::ALL).contains(from)
            })
        };
        if moves.iter().all(is_harmless) {
            let moves = std::mem::take(&mut code.blocks[edge].instructions);
            code.blocks[latch].instructions.splice(start..start, moves);
        }
    }
}

pub fn bypass_empty_blocks(code: &mut Code) {
    // Blocks that lead to the same one. An empty loop ends up with one that stands for itself.
    let mut targets = Partition::of(&code.blocks);
    for (block, data) in code.blocks.iter().skip(1) {
        if let ([], &[next]) = (&data.instructions[..], &data.successors[..]) {
            targets.join(block, next);
        }
    }
    for successor in code.blocks.items_mut().iter_mut().flat_map(|block| &mut block.successors) {
        *successor = targets.leader(*successor);
    }
    code.clear_unreachable();
}

/// Replaces a jump with a copy of its target, if that just returns, or is in a loop and ends by
/// choosing where to go.
pub fn copy_short_targets(code: &mut Code, order: &mut Vec<Block>, shape: &Shape, goal: Goal) {
    let mut following = code.blocks.table(None);
    order.windows(2).for_each(|pair| following[pair[0]] = Some(pair[1]));
    for &block in order.iter() {
        let (None, &[target]) = (code.blocks[block].ending(), &code.blocks[block].successors[..])
        else {
            continue;
        };
        let copy = &code.blocks[target];
        // A copied branch must fall through or be likely to be taken, or it only puts off the jump.
        let suits = |&next: &Block| {
            following[block] == Some(next)
                || shape.edge_frequency(target, next) > 0.75 * shape.frequencies[target]
        };
        let saves = match copy.ending().map(|it| it.op) {
            Some(Op::Return(_)) => copy.instructions.len() == 1,
            Some(Op::Branch(_) | Op::CountDown) => {
                goal == Goal::Speed
                    && shape.loops.innermost[block]
                        .is_some_and(|id| shape.loops.contains(id, target))
                    && copy.instructions.len() <= SHORT_BLOCK
                    && copy.successors.iter().any(suits)
            }
            _ => false,
        };
        if saves && following[block] != Some(target) {
            let copy = copy.clone();
            code.blocks[block].instructions.extend(copy.instructions);
            code.blocks[block].successors = copy.successors;
        }
    }
    let flow = code.flow();
    order.retain(|&block| flow.is_reachable(block));
    code.clear_unreachable();
}
