//! The shape of a control-flow graph: an order to visit it in, and each block's neighbours.

use crate::{Block, Body, Id, Table};

#[derive(Clone, Debug)]
pub struct Flow {
    /// The reachable blocks in reverse postorder.
    pub order: Vec<Block>,
    /// Reachable blocks only, each listed once.
    pub predecessors: Table<Block, Vec<Block>>,
    positions: Table<Block, Option<u32>>,
}

impl Flow {
    pub fn new(body: &Body) -> Flow {
        Flow::of_graph(body.blocks.len(), |block| body[block].terminator.successors())
    }

    /// The flow of any graph of `count` blocks that starts at block 0. Where the order leaves a
    /// choice, earlier successors come first.
    pub fn of_graph<Successors: DoubleEndedIterator<Item = Block>>(
        count: usize,
        successors: impl Fn(Block) -> Successors,
    ) -> Flow {
        let mut order = Vec::new();
        let mut seen = vec![false; count];
        let mut path = vec![(Block::new(0), successors(Block::new(0)))];
        seen[0] = true;
        while let Some((block, rest)) = path.last_mut() {
            match rest.next_back() {
                Some(next) if seen[next.index()] => {}
                Some(next) => {
                    seen[next.index()] = true;
                    path.push((next, successors(next)));
                }
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();

        let mut positions: Table<Block, _> = (0..count).map(|_| None).collect();
        let mut predecessors = positions.table(Vec::new());
        for (position, &block) in order.iter().enumerate() {
            positions[block] = Some(position as u32);
            for next in successors(block) {
                if predecessors[next].last() != Some(&block) {
                    predecessors[next].push(block);
                }
            }
        }
        Flow { order, predecessors, positions }
    }

    /// Where a block comes in the order, if it is reachable.
    pub fn position(&self, block: Block) -> Option<u32> {
        self.positions.get(block).copied().flatten()
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.position(block).is_some()
    }
}
