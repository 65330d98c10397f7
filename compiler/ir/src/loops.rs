//! Natural loops and their nesting. A cycle that `goto` enters in the middle is not a loop.

use crate::{Arena, Block, Dominators, Flow, Table, id};

id!(pub LoopId);

#[derive(Clone, Debug)]
pub struct Loop {
    pub header: Block,
    /// The blocks with an edge back to the header.
    pub latches: Vec<Block>,
    /// In reverse postorder, so the header is first. Includes the blocks of inner loops.
    pub blocks: Vec<Block>,
    pub parent: Option<LoopId>,
    /// 1 for an outermost loop.
    pub depth: u32,
}

#[derive(Clone, Debug)]
pub struct Loops {
    /// An inner loop comes before the loop that holds it.
    pub all: Arena<LoopId, Loop>,
    pub innermost: Table<Block, Option<LoopId>>,
}

impl Loops {
    pub fn new(flow: &Flow, dominators: &Dominators) -> Loops {
        let mut loops = Loops { all: Arena::default(), innermost: flow.predecessors.table(None) };
        for &header in flow.order.iter().rev() {
            let mut latches = flow.predecessors[header].to_vec();
            latches.retain(|&from| dominators.dominates(header, from));
            if !latches.is_empty() {
                loops.discover(flow, header, latches);
            }
        }
        for id in loops.all.ids().rev() {
            loops.all[id].depth = 1 + loops.all[id].parent.map_or(0, |up| loops.all[up].depth);
        }
        for &block in &flow.order {
            let mut holder = loops.innermost[block];
            while let Some(id) = holder {
                loops.all[id].blocks.push(block);
                holder = loops.all[id].parent;
            }
        }
        loops
    }

    /// Walks back from the latches to the header, adopting the loops that it meets.
    fn discover(&mut self, flow: &Flow, header: Block, latches: Vec<Block>) {
        let mut work = latches.clone();
        let id = self.all.push(Loop { header, latches, blocks: vec![], parent: None, depth: 0 });
        self.innermost[header] = Some(id);
        while let Some(block) = work.pop() {
            match self.enclosing(block).last() {
                None => {
                    self.innermost[block] = Some(id);
                    work.extend(&flow.predecessors[block]);
                }
                Some(inner) if inner != id => {
                    self.all[inner].parent = Some(id);
                    work.extend(&flow.predecessors[self.all[inner].header]);
                }
                Some(_) => {}
            }
        }
    }

    /// The loops that hold a block, from the innermost out.
    pub fn enclosing(&self, block: Block) -> impl Iterator<Item = LoopId> {
        let innermost = self.innermost.get(block).copied().flatten();
        std::iter::successors(innermost, |&id| self.all[id].parent)
    }

    pub fn contains(&self, id: LoopId, block: Block) -> bool {
        self.enclosing(block).any(|holder| holder == id)
    }

    /// How many loops hold a block.
    pub fn depth(&self, block: Block) -> u32 {
        self.enclosing(block).next().map_or(0, |id| self.all[id].depth)
    }
}
