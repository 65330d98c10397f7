//! The shape of a control-flow graph: an order to visit it in, and each block's neighbours.

use smallvec::SmallVec;

use crate::{Block, Body, Id, Table};

/// A list of blocks that is usually short.
pub type Blocks = SmallVec<[Block; 4]>;

#[derive(Clone, Debug)]
pub struct Flow {
    /// The reachable blocks in reverse postorder.
    pub order: Vec<Block>,
    /// Reachable blocks only, each listed once.
    pub predecessors: Table<Block, Blocks>,
    positions: Table<Block, Option<u32>>,
}

impl Flow {
    pub fn new(body: &Body) -> Flow {
        Flow::of_graph(body.blocks.len(), |block| body[block].terminator.successors())
    }

    /// Just the order, which is quicker to find.
    pub fn order_of(body: &Body) -> Vec<Block> {
        reverse_postorder(body.blocks.len(), |block| body[block].terminator.successors())
    }

    /// The flow of any graph of `count` blocks that starts at block 0. Where the order leaves a
    /// choice, earlier successors come first.
    pub fn of_graph<Successors: DoubleEndedIterator<Item = Block>>(
        count: usize,
        successors: impl Fn(Block) -> Successors,
    ) -> Flow {
        let order = reverse_postorder(count, &successors);
        let mut positions: Table<Block, _> = (0..count).map(|_| None).collect();
        let mut predecessors = positions.table(Blocks::new());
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

fn reverse_postorder<Successors: DoubleEndedIterator<Item = Block>>(
    count: usize,
    successors: impl Fn(Block) -> Successors,
) -> Vec<Block> {
    let mut order = Vec::with_capacity(count);
    let mut seen = vec![false; count];
    let mut path = Vec::with_capacity(count.min(32));
    path.push((Block::new(0), successors(Block::new(0))));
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
    order
}
