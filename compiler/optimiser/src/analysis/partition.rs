//! Disjoint sets of numbers, by union and find.

pub struct Partition {
    parents: Vec<usize>,
}

impl Partition {
    /// Each number below `count` in a set of its own.
    pub fn new(count: usize) -> Partition {
        Partition { parents: (0..count).collect() }
    }

    /// The number that stands for the set.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn unite(&mut self, first: usize, second: usize) {
        let (first, second) = (self.find(first), self.find(second));
        self.parents[first] = second;
    }
}
