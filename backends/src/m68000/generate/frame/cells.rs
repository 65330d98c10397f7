//! Places on the stack for the virtual registers that got no real one.

use std::collections::BTreeSet;

use crosspas_ir::Table;

use crate::m68000::generate::code::{Code, Register};
use crate::m68000::generate::liveness::{Intervals, Occupancy};

/// Where each cell is. Those that are never live at once share a place.
pub struct Cells {
    /// How far below the local variables each one starts.
    pub depths: Table<Register, i32>,
    pub bytes: i32,
    /// The points at which a cell starts or ends, in order, each with the greatest depth from there on.
    levels: Vec<(u32, i32)>,
}

#[derive(Clone, Default)]
struct Word {
    occupancy: Occupancy,
    /// A cell that starts before this point cannot have it. That spares most searches.
    busy_until: u32,
}

impl Cells {
    /// Taking the cells in the order in which they are first set tends to make a stack of them.
    pub fn new(code: &Code, intervals: &Intervals) -> Cells {
        let mut order: Vec<_> = intervals.virtual_registers().collect();
        order.sort_by_key(|&cell| intervals.segments[cell][0].start);
        let (mut words, mut changes) = (Vec::<Word>::new(), Vec::new());
        let mut depths = code.registers.table(0);
        for cell in order {
            let segments = &intervals.segments[cell];
            let count = code.registers[cell].size.stack_bytes() as usize / 2;
            let is_free =
                |it: &Word| it.busy_until <= segments[0].start && it.occupancy.is_free(segments);
            let fits = |&first: &usize| words[first..].iter().take(count).all(is_free);
            let first = (0..words.len()).find(fits).unwrap_or(words.len());
            words.resize(words.len().max(first + count), Word::default());
            for word in &mut words[first..first + count] {
                word.occupancy.add(segments, cell);
                word.busy_until = segments[0].end;
            }
            let depth = 2 * (first + count) as i32;
            changes.extend(
                segments.iter().flat_map(|it| [(it.start, true, depth), (it.end, false, depth)]),
            );
            depths[cell] = depth;
        }
        changes.sort_unstable();
        let mut live = BTreeSet::new();
        let level = |(point, starts, depth)| {
            if starts {
                live.insert(depth)
            } else {
                live.remove(&depth)
            };
            (point, live.last().copied().unwrap_or(0))
        };
        Cells {
            depths,
            bytes: 2 * words.len() as i32,
            levels: changes.into_iter().map(level).collect(),
        }
    }

    /// How many bytes the cells that are live at a point reach down.
    pub fn bytes_at(&self, point: u32) -> i32 {
        let passed = self.levels.partition_point(|level| level.0 <= point);
        self.levels[..passed].last().map_or(0, |level| level.1)
    }
}
