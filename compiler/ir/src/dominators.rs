//! The dominator tree, by the iterative method of Cooper, Harvey and Kennedy.

use crate::{Block, Blocks, Flow, Table};

#[derive(Clone, Debug)]
pub struct Dominators {
    /// None for the entry and for unreachable blocks.
    pub parents: Table<Block, Option<Block>>,
    /// In reverse postorder.
    pub children: Table<Block, Blocks>,
    /// The numbers of each block's subtree in a preorder walk; empty if it is unreachable.
    subtrees: Table<Block, std::ops::Range<u32>>,
}

impl Dominators {
    pub fn new(flow: &Flow) -> Dominators {
        let parents = find_parents(flow);
        let mut children = parents.table(Blocks::new());
        let mut sizes = parents.table(1);
        for &block in flow.order.iter().rev() {
            if let Some(parent) = parents[block] {
                sizes[parent] += sizes[block];
            }
        }
        let mut subtrees = parents.table(0..0);
        let mut next_free = parents.table(0);
        for &block in &flow.order {
            let mut start = 0;
            if let Some(parent) = parents[block] {
                children[parent].push(block);
                start = next_free[parent];
                next_free[parent] += sizes[block];
            }
            subtrees[block] = start..start + sizes[block];
            next_free[block] = start + 1;
        }
        Dominators { parents, children, subtrees }
    }

    /// Whether every path to `block` goes through `dominator`. A reachable block dominates itself.
    pub fn dominates(&self, dominator: Block, block: Block) -> bool {
        let inner = &self.subtrees[block];
        !inner.is_empty() && self.subtrees[dominator].contains(&inner.start)
    }

    /// The nearest block that dominates both of two reachable blocks.
    pub fn common(&self, mut first: Block, second: Block) -> Block {
        while !self.dominates(first, second) {
            first = self.parents[first].expect("the entry dominates every reachable block");
        }
        first
    }
}

fn find_parents(flow: &Flow) -> Table<Block, Option<Block>> {
    let mut parents = flow.predecessors.table(None);
    let entry = flow.order[0];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &flow.order[1..] {
            // Late predecessors first, so that a long ladder of them is climbed only once.
            let placed = flow.predecessors[block].iter().rev().copied();
            let parent = placed
                .filter(|&from| from == entry || parents[from].is_some())
                .reduce(|first, second| meet(flow, &parents, first, second));
            changed |= std::mem::replace(&mut parents[block], parent) != parent;
        }
    }
    parents
}

fn meet(flow: &Flow, parents: &Table<Block, Option<Block>>, mut a: Block, mut b: Block) -> Block {
    while a != b {
        let later = if flow.position(a) > flow.position(b) { &mut a } else { &mut b };
        *later = parents[*later].expect("only the entry has no parent, and it comes first");
    }
    a
}
