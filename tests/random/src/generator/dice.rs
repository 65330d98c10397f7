//! Random choices that depend on the seed alone, on any host and in any version.

use crosspas_ir::Range;

/// The SplitMix64 generator.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(seed)
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.next() % (high - low + 1) as u64) as i64
    }

    pub fn chance(&mut self, percent: i64) -> bool {
        self.between(1, 100) <= percent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.pick_from(items).expect("there is something to pick").clone()
    }

    pub fn pick_from<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let (mut items, throw): (Vec<T>, _) = (items.into_iter().collect(), self.next());
        throw.checked_rem(items.len() as u64).map(|index| items.swap_remove(index as usize))
    }

    /// A number in a range, often where code goes wrong: at an end, or near zero or a power of two.
    pub fn awkward(&mut self, range: Range) -> i64 {
        let sign = if range.low < 0 && self.chance(40) { -1 } else { 1 };
        let number = match self.between(0, 9) {
            0 => range.low + self.pick(&[0, 0, 1]),
            1 => range.high - self.pick(&[0, 0, 1]),
            2 | 3 => sign * self.between(0, 10),
            4 => sign * (1 << self.pick(&[7, 8, 8, 15, 16, 24, 31])) + self.between(-1, 1),
            5 => sign * (1 << self.between(1, 14)) - self.between(0, 1),
            6 => sign * self.between(0, 300),
            _ => range.high + 1,
        };
        if (range.low..=range.high).contains(&number) {
            number
        } else {
            self.between(range.low, range.high)
        }
    }

    /// Some `count` consecutive numbers of a range, or all of it.
    pub fn window(&mut self, range: Range, count: i64) -> Range {
        let last_start = (range.high - count + 1).max(range.low);
        let low = self.awkward(Range::new(range.low, last_start));
        Range::new(low, range.high.min(low + count - 1))
    }
}
