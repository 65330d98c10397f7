//! Shares the instructions that blocks with the same future end with, to save space.

use crosspas_ir::Block;
use rustc_hash::FxHashMap;

use crate::m68000::generate::code::{Code, CodeBlock, Instruction, Op};

/// With `checks`, calls from different lines stay apart, so that an error can name the right one.
pub fn merge_tails(code: &mut Code, checks: bool) {
    let essence = |instruction: &Instruction| {
        let identified = match instruction.op {
            Op::FailIf(..) | Op::Fail(_) => true,
            Op::Call(_) => checks,
            _ => false,
        };
        Instruction {
            place: instruction.place.filter(|_| identified),
            subject: None,
            ..*instruction
        }
    };
    let mut work: Vec<Vec<Block>> = vec![code.blocks.ids().collect()];
    while let Some(blocks) = work.pop() {
        let mut groups: Vec<Vec<Block>> = Vec::new();
        let mut positions = FxHashMap::default();
        for block in blocks {
            let data = &code.blocks[block];
            let Some(last) = data.instructions.last() else { continue };
            let position =
                *positions.entry((essence(last), &data.successors)).or_insert(groups.len());
            groups.resize(groups.len().max(position + 1), Vec::new());
            groups[position].push(block);
        }
        for group in groups.into_iter().filter(|group| group.len() > 1) {
            if share_tail(code, &group, essence) {
                work.push(group);
            }
        }
    }
}

/// Moves what all of some blocks end with to a new block, unless the jumps would cost as much.
fn share_tail(
    code: &mut Code,
    blocks: &[Block],
    essence: impl Fn(&Instruction) -> Instruction,
) -> bool {
    let first = &code.blocks[blocks[0]];
    let common = |&other: &Block| {
        let pairs =
            first.instructions.iter().rev().zip(code.blocks[other].instructions.iter().rev());
        pairs
            .take_while(|(a, b)| essence(a) == essence(b) && !matches!(a.op, Op::Parameter(_)))
            .count()
    };
    let length = blocks[1..].iter().map(common).min().unwrap_or(0);
    let mut tail = &first.instructions[first.instructions.len() - length..];
    // A test stays with what sets its flags.
    while tail.first().is_some_and(|it| it.op.follows_closely()) {
        tail = &tail[1..];
    }
    if tail.is_empty() {
        return false;
    }
    let shared = CodeBlock { instructions: tail.to_vec(), successors: first.successors.clone() };
    let length = tail.len();
    let shared = code.blocks.push(shared);
    for &block in blocks {
        let block = &mut code.blocks[block];
        block.instructions.truncate(block.instructions.len() - length);
        block.successors = vec![shared];
    }
    true
}
