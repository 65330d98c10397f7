//! Seeded choices, weighted towards the numbers that instructions treat specially.

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    /// SplitMix64.
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }

    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below((high - low + 1) as usize) as i64
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn number(&mut self) -> i64 {
        let power = 1 << self.below(33);
        match self.below(6) {
            0 => self.between(-9, 9),
            1 => self.between(-130, 260),
            2 => power + self.between(-1, 1),
            3 => self.between(-1, 1) - power,
            4 => self.between(0, power),
            _ => self.pick(&[0, 1, -1, 3, 7, 10, 100, 0xFF, 0x7FFF, 0x8000, 0xFFFF]),
        }
    }
}
