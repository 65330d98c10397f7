//! Disjoint sets of numbered things, by union and find.

use crate::{Arena, Id, Table};

pub struct Partition<I> {
    parents: Table<I, I>,
}

impl<I: Id + PartialEq> Partition<I> {
    /// Each item of an arena in a set of its own.
    pub fn of<T>(items: &Arena<I, T>) -> Partition<I> {
        Partition { parents: items.ids().collect() }
    }

    /// The same for the numbers below `count`.
    pub fn new(count: usize) -> Partition<I> {
        Partition { parents: (0..count).map(I::new).collect() }
    }

    /// The item that stands for a whole set.
    pub fn leader(&mut self, mut item: I) -> I {
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    /// Makes one set of two, under the leader of the second.
    pub fn join(&mut self, first: I, second: I) {
        let (first, second) = (self.leader(first), self.leader(second));
        self.parents[first] = second;
    }
}
