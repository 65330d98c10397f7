//! Removes jumps: those to jumps, and those to code so short that a copy is better.

use crosspas_ir::{Block, Table};

use crate::generator::Shape;
use crate::m68000::generate::code::{Code, Op};

/// The most instructions that are copied to save a jump in a loop.
const SHORT_BLOCK: usize = 8;

pub fn bypass_empty_blocks(code: &mut Code) {
    let mut targets: Table<Block, Block> = code.blocks.ids().collect();
    for (block, data) in code.blocks.iter().skip(1) {
        if let ([], &[next]) = (&data.instructions[..], &data.successors[..]) {
            // An empty loop ends up with one block that stands for itself.
            targets[block] = final_target(&mut targets, next);
        }
    }
    for successor in code.blocks.items_mut().iter_mut().flat_map(|block| &mut block.successors) {
        *successor = final_target(&mut targets, *successor);
    }
    code.clear_unreachable();
}

fn final_target(targets: &mut Table<Block, Block>, mut block: Block) -> Block {
    while targets[block] != block {
        targets[block] = targets[targets[block]];
        block = targets[block];
    }
    block
}

/// Replaces a jump in a loop with a copy of its target, where that ends by choosing where to go.
pub fn copy_short_targets(code: &mut Code, order: &[Block], shape: &Shape) {
    let mut following = code.blocks.table(None);
    order.windows(2).for_each(|pair| following[pair[0]] = Some(pair[1]));
    for &block in order {
        let (None, &[target]) = (code.blocks[block].ending(), &code.blocks[block].successors[..])
        else {
            continue;
        };
        let copy = &code.blocks[target];
        // A copied branch must be likely to be taken, or else it only puts off the jump.
        let saves = match copy.ending().map(|it| it.op) {
            Some(Op::Branch(_) | Op::CountDown) => copy.successors.iter().any(|&next| {
                following[block] == Some(next)
                    || shape.edge_frequency(target, next) > 0.75 * shape.frequencies[target]
                        && following[target] != Some(next)
            }),
            _ => false,
        };
        if saves
            && following[block] != Some(target)
            && shape.loops.depth(block) > 0
            && copy.instructions.len() <= SHORT_BLOCK
        {
            let copy = copy.clone();
            code.blocks[block].instructions.extend(copy.instructions);
            code.blocks[block].successors = copy.successors;
        }
    }
}
