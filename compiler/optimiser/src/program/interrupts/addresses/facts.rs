//! Facts about addresses, which of them imply which, and all that follows from some of them.
//!
//! Values flow one way, so a variable is none the worse for being passed to the same routine as a
//! shared one. Memory is divided more coarsely, in the manner of Steensgaard: the addresses that
//! may meet form a class, and what is stored at any of them is one cell. So the work is linear.

use crosspas_ir::FunctionId;
use rustc_hash::FxHashSet;

/// A value or a result, or the address of a global, a slot or a function.
pub type Node = u32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    Node(Node),
    /// The addresses in a cell, which is known by their class.
    Addresses(Node),
    /// The numbers in a cell, which may have been made from addresses.
    Numbers(Node),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    /// What it holds may come to code that runs at any moment.
    Handed(Holder),
    /// It may hold an address that such code has.
    Shared(Holder),
    /// The function may run at any moment.
    Runs(FunctionId),
}

#[derive(Default)]
pub struct Facts {
    parents: Vec<Node>,
    /// For the leader of a class, the class of the addresses in its cell.
    cells: Vec<Option<Node>>,
    implications: Vec<(Fact, Fact)>,
}

impl Facts {
    /// Gives the first of so many new nodes.
    pub fn add_nodes(&mut self, count: usize) -> Node {
        let first = self.parents.len() as Node;
        self.parents.extend(first..first + count as Node);
        self.cells.resize(self.parents.len(), None);
        first
    }

    pub fn imply(&mut self, cause: Fact, effect: Fact) {
        self.implications.push((cause, effect));
    }

    pub fn class(&mut self, mut node: Node) -> Node {
        while self.parents[node as usize] != node {
            self.parents[node as usize] = self.parents[self.parents[node as usize] as usize];
            node = self.parents[node as usize];
        }
        node
    }

    /// The cell that an address leads to.
    pub fn cell(&mut self, address: Node) -> Node {
        let class = self.class(address) as usize;
        let cell = self.cells[class].unwrap_or_else(|| self.add_nodes(1));
        *self.cells[class].insert(cell)
    }

    pub fn join(&mut self, first: Node, second: Node) {
        let mut next = Some((first, second));
        while let Some((first, second)) = next {
            let (first, second) = (self.class(first) as usize, self.class(second) as usize);
            if first == second {
                return;
            }
            self.parents[first] = second as Node;
            next = self.cells[first].zip(self.cells[second]);
            self.cells[second] = self.cells[second].or(self.cells[first]);
        }
    }

    /// Must come after the last `join`, and before `consequences`.
    pub fn settle(&mut self) {
        let mut implications = std::mem::take(&mut self.implications);
        for (cause, effect) in &mut implications {
            (*cause, *effect) = (self.of_class(*cause), self.of_class(*effect));
        }
        implications.sort_unstable();
        self.implications = implications;
    }

    fn of_class(&mut self, fact: Fact) -> Fact {
        let mut led = |holder| match holder {
            Holder::Node(_) => holder,
            Holder::Addresses(cell) => Holder::Addresses(self.class(cell)),
            Holder::Numbers(cell) => Holder::Numbers(self.class(cell)),
        };
        match fact {
            Fact::Handed(holder) => Fact::Handed(led(holder)),
            Fact::Shared(holder) => Fact::Shared(led(holder)),
            Fact::Runs(_) => fact,
        }
    }

    /// What follows from facts that are not about cells.
    pub fn consequences(&self, mut work: Vec<Fact>) -> FxHashSet<Fact> {
        let mut known = FxHashSet::default();
        while let Some(fact) = work.pop() {
            if known.insert(fact) {
                let start = self.implications.partition_point(|&(cause, _)| cause < fact);
                let own = self.implications[start..].iter().take_while(|(cause, _)| *cause == fact);
                work.extend(own.map(|&(_, effect)| effect));
            }
        }
        known
    }
}
