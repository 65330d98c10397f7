//! The free stretches of a region of memory, and what no section may be put on.

use std::ops::Range;

use crate::{Cpu, KeepOut, MemoryMap};

/// Generated code may step a pointer a little past either end of a variable, and must not wrap.
const LOWEST_VARIABLE: u64 = 2;
const TOP_MARGIN: u64 = 16;

/// The addresses that a variable may have.
pub fn variable_space(cpu: Cpu) -> Range<u64> {
    LOWEST_VARIABLE..u64::from(cpu.address_space()) - TOP_MARGIN
}

impl KeepOut {
    pub(crate) fn range(&self) -> Range<u64> {
        self.address.into()..u64::from(self.address) + u64::from(self.size)
    }

    /// One that spans a whole region, as an array of all memory does, is only a way to look at it.
    pub(crate) fn counts_in(&self, memory: &MemoryMap) -> bool {
        let own = self.range();
        let spans = |region: &Range<u32>| {
            !region.is_empty()
                && own.start <= region.start.into()
                && u64::from(region.end) <= own.end
        };
        self.size > 0 && !memory.direct.iter().chain([&memory.ram]).any(spans)
    }
}

impl MemoryMap {
    /// The longest clear run among the first `bytes` of page zero, or else of memory.
    pub fn clear_direct_bytes(&self, bytes: u32, keep_outs: &[KeepOut], cpu: Cpu) -> u32 {
        let start = u64::from(self.direct.as_ref().unwrap_or(&self.ram).start);
        let taken = keep_outs.iter().filter(|it| it.counts_in(self)).map(KeepOut::range);
        let mut space = Space::new(start.max(LOWEST_VARIABLE)..start + u64::from(bytes));
        taken.for_each(|range| space.remove(&range));
        let (gap, alignment) = (space.largest(), cpu.alignment().into());
        gap.end.saturating_sub(gap.start.next_multiple_of(alignment)) as u32
    }
}

/// What is free of a region. Sizes are wide so that sums cannot overflow.
pub struct Space {
    /// In order of address.
    gaps: Vec<Range<u64>>,
    pub end: u64,
}

impl Space {
    pub fn new(region: Range<u64>) -> Space {
        let end = region.end;
        Space { gaps: Vec::from_iter(Some(region).filter(|it| !it.is_empty())), end }
    }

    pub fn remove(&mut self, taken: &Range<u64>) {
        let first = self.gaps.partition_point(|gap| gap.end <= taken.start);
        let last = self.gaps.partition_point(|gap| gap.start < taken.end);
        if first < last && !taken.is_empty() {
            let rests = [self.gaps[first].start..taken.start, taken.end..self.gaps[last - 1].end];
            self.gaps.splice(first..last, rests.into_iter().filter(|rest| !rest.is_empty()));
        }
    }

    /// The lowest address from `least` up at which a block fits.
    pub fn find(&self, least: u64, size: u64, alignment: u64) -> Option<u64> {
        self.gaps.iter().find_map(|gap| {
            let address = gap.start.max(least).next_multiple_of(alignment);
            (address + size <= gap.end).then_some(address)
        })
    }

    /// Where the free memory at the top of the region starts, or else the region's end.
    pub fn top(&self) -> u64 {
        self.gaps.last().filter(|gap| gap.end == self.end).map_or(self.end, |gap| gap.start)
    }

    /// The highest of the longest gaps. It is empty if there is none.
    pub fn largest(&self) -> Range<u64> {
        let largest = self.gaps.iter().max_by_key(|gap| gap.end - gap.start);
        largest.cloned().unwrap_or(self.end..self.end)
    }
}
