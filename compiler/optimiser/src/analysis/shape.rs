//! The graph analyses of a body, together.

use crosspas_ir::{Block, Body, Dominators, Edge, Flow, Id, LoopId, Loops, Terminator};

pub struct Shape {
    pub flow: Flow,
    pub dominators: Dominators,
    pub loops: Loops,
}

impl Shape {
    pub fn new(body: &Body) -> Shape {
        let flow = Flow::new(body);
        let dominators = Dominators::new(&flow);
        let loops = Loops::new(&flow, &dominators);
        Shape { flow, dominators, loops }
    }

    /// The loop that a block is the header of.
    pub fn headed_by(&self, block: Block) -> Option<LoopId> {
        self.loops.enclosing(block).next().filter(|&id| self.loops.all[id].header == block)
    }

    /// The blocks that a loop is entered from.
    pub fn entries(&self, id: LoopId) -> impl Iterator<Item = Block> {
        let header = self.loops.all[id].header;
        let predecessors = self.flow.predecessors[header].iter().copied();
        predecessors.filter(move |&from| !self.dominators.dominates(header, from))
    }

    /// For a shape that `add_preheaders` returned.
    pub fn preheader(&self, id: LoopId) -> Block {
        self.entries(id).next().expect("a loop is reachable")
    }

    /// The jump from the preheader.
    pub fn entry_edge<'a>(&self, body: &'a Body, id: LoopId) -> &'a Edge {
        match &body[self.preheader(id)].terminator {
            Terminator::Jump(edge) => edge,
            _ => unreachable!("a preheader ends in a jump"),
        }
    }

    pub fn leaves(&self, body: &Body, id: LoopId, block: Block) -> bool {
        body[block].terminator.successors().any(|next| !self.loops.contains(id, next))
    }

    /// A guess at how often a block runs: eight times for each loop, and half that if some
    /// iterations miss it.
    pub fn frequency(&self, block: Block) -> i64 {
        let mut inner = block;
        self.loops.enclosing(block).take(6).fold(4, |frequency, id| {
            let is_certain = self.runs_every_time(id, inner);
            inner = self.loops.all[id].header;
            frequency * if is_certain { 8 } else { 4 }
        })
    }

    /// The block that control always comes from when it first gets to `block`.
    pub fn only_way_in(&self, block: Block) -> Option<Block> {
        let parent = self.dominators.parents[block]?;
        let is_first_or_later =
            |&from: &Block| from == parent || self.dominators.dominates(block, from);
        self.flow.predecessors[block].iter().all(is_first_or_later).then_some(parent)
    }

    /// Whether a block of a loop runs in every iteration that is followed by another.
    pub fn runs_every_time(&self, id: LoopId, block: Block) -> bool {
        self.loops.all[id].latches.iter().all(|&latch| self.dominators.dominates(block, latch))
    }
}

#[derive(Clone, Copy)]
pub enum Visit {
    Enter(Block),
    Leave,
}

/// A walk over the dominator tree. It enters a block after its predecessors, but for those that
/// close a cycle.
pub fn walk(dominators: &Dominators) -> Vec<Visit> {
    let mut visits = Vec::new();
    let mut pending = vec![Visit::Enter(Block::new(0))];
    while let Some(visit) = pending.pop() {
        visits.push(visit);
        if let Visit::Enter(block) = visit {
            pending.push(Visit::Leave);
            pending.extend(dominators.children[block].iter().rev().copied().map(Visit::Enter));
        }
    }
    visits
}

/// Whether an edge comes to a block from itself or from one later in the order.
pub fn starts_cycle(flow: &Flow, block: Block) -> bool {
    flow.predecessors[block].iter().any(|&from| flow.position(from) >= flow.position(block))
}

pub fn has_cycle(flow: &Flow) -> bool {
    flow.order.iter().any(|&block| starts_cycle(flow, block))
}
