//! A mark for each byte of RAM. Pages are made on demand, since a run uses little of 16 MB.

use crate::evaluate::Bits;

const PAGE_SIZE: usize = 1 << 14;

pub(super) struct Marks(Vec<Option<Box<[u8; PAGE_SIZE]>>>);

impl Marks {
    pub fn new(size: Bits) -> Marks {
        Marks(vec![None; (size as usize).div_ceil(PAGE_SIZE)])
    }

    /// The marks from an address to the end of its page.
    #[inline(always)]
    fn onwards(&mut self, address: Bits) -> &mut [u8] {
        let page = &mut self.0[address as usize / PAGE_SIZE];
        &mut page.get_or_insert_with(|| Box::new([0; PAGE_SIZE]))[address as usize % PAGE_SIZE..]
    }

    #[inline(always)]
    pub fn at(&mut self, address: Bits) -> &mut u8 {
        &mut self.onwards(address)[0]
    }

    /// Keeps only some bits of the marks of a block.
    #[inline(always)]
    pub fn mask(&mut self, mut address: Bits, size: Bits, kept: u8) {
        let end = address + size;
        while address < end {
            let marks = self.onwards(address);
            let count = marks.len().min((end - address) as usize);
            marks[..count].iter_mut().for_each(|mark| *mark &= kept);
            address += count as Bits;
        }
    }
}
