//! What is live at the start and the end of each block, given what each reads and writes.

use crosspas_ir::{Block, Flow, Table};

use super::set::{Set, Word};

/// The reads and writes of some numbered things, in the order that each block makes them.
#[derive(Default)]
pub struct Mentions {
    /// The first of each thing in each block, and whether that is a read.
    first: Vec<(usize, Block, bool)>,
    last_seen_in: Vec<Option<Block>>,
}

impl Mentions {
    pub fn note(&mut self, item: usize, block: Block, reads: bool) {
        self.last_seen_in.resize(self.last_seen_in.len().max(item + 1), None);
        if self.last_seen_in[item].replace(block) != Some(block) {
            self.first.push((item, block, reads));
        }
    }

    /// Follows things back from the blocks that read them to the blocks that write them, a word of
    /// a set at a time. The work is in proportion to the size of the answer.
    pub fn live_in(mut self, flow: &Flow) -> Table<Block, Set> {
        self.first.sort_unstable_by_key(|mention| mention.0);
        let mut live_in = flow.predecessors.table(Set::default());
        let (mut live, mut written) = (live_in.table(0), live_in.table(0));
        // By position. With the last block first, a word crosses each about once for each loop.
        let (mut work, mut reached) = (Set::default(), Vec::new());
        let position = |block| flow.position(block).expect("it is reachable") as usize;
        for group in self.first.chunk_by(|a, b| Word::of(a.0).index == Word::of(b.0).index) {
            for &(item, block, reads) in group {
                if reads {
                    live[block] |= Word::of(item).bits;
                    work.insert(position(block));
                } else {
                    written[block] |= Word::of(item).bits;
                }
            }
            while let Some(at) = work.pop() {
                let block = flow.order[at];
                reached.push(block);
                for &from in &flow.predecessors[block] {
                    let new = live[block] & !written[from] & !live[from];
                    if new != 0 {
                        live[from] |= new;
                        work.insert(position(from));
                    }
                }
            }
            let index = Word::of(group[0].0).index;
            for block in reached.drain(..) {
                live_in[block].insert_word(Word { index, bits: std::mem::take(&mut live[block]) });
            }
            group.iter().for_each(|&(_, block, _)| written[block] = 0);
        }
        live_in
    }
}

/// What is live at the end of a block that has these successors.
pub fn live_out(live_in: &Table<Block, Set>, successors: &[Block]) -> Set {
    let Some((&first, rest)) = successors.split_first() else { return Set::default() };
    let mut live = live_in[first].clone();
    rest.iter().for_each(|&next| live.add(&live_in[next]));
    live
}
