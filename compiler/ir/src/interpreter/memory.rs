//! The interpreter's RAM, and where the I/O page lies.

use std::ops::Range;

use super::Error;
use crate::Target;
use crate::evaluate::Bits;

/// What every byte holds until it is written.
const PATTERN: u8 = 0xA5;

/// The value of `Undefined`, before it is cut to its type.
pub(super) const UNDEFINED: Bits = Bits::from_ne_bytes([PATTERN; 8]);

const IO_PAGE_SIZE: Bits = 256;

pub(super) struct Memory {
    /// Each byte is kept XORed with the pattern, so that fresh memory is zeros, which the host
    /// provides without touching 16 MB for every run.
    bytes: Vec<u8>,
    big_endian: bool,
    /// The bits that are clear in an aligned address.
    misalignment: Bits,
    io_page: Bits,
}

impl Memory {
    pub fn size(target: &Target) -> Bits {
        (1 << (8 * target.pointer_bytes).min(24)) - IO_PAGE_SIZE
    }

    pub fn new(target: &Target) -> Memory {
        Memory {
            bytes: vec![0; Memory::size(target) as usize],
            big_endian: target.big_endian,
            misalignment: Bits::from(target.alignment) - 1,
            io_page: (1 << (8 * target.pointer_bytes)) - IO_PAGE_SIZE,
        }
    }

    /// The port for an access that RAM has refused, or why it was refused.
    pub fn port(&self, address: Bits, size: u8) -> Result<u8, Error> {
        match address.checked_sub(self.io_page) {
            Some(offset) if size == 1 => Ok(offset as u8),
            _ => Err(self.error(address, size.into())),
        }
    }

    #[inline(always)]
    fn span(&self, address: Bits, size: Bits, aligned: bool) -> Option<Range<usize>> {
        let is_valid = address + size <= self.bytes.len() as Bits
            && !(aligned && address & self.misalignment != 0);
        if is_valid { Some(address as usize..(address + size) as usize) } else { None }
    }

    fn error(&self, address: Bits, size: Bits) -> Error {
        match self.span(address, size, false) {
            Some(_) => Error::Misaligned(address),
            None => Error::NoMemory(address.max(self.bytes.len() as Bits)),
        }
    }

    #[inline(always)]
    pub fn load<const SIZE: usize>(&self, address: Bits) -> Option<Bits> {
        let mut bytes = [0; 8];
        bytes[..SIZE].copy_from_slice(&self.bytes[self.span(address, SIZE as Bits, SIZE > 1)?]);
        let unused = 64 - 8 * SIZE;
        let bits = Bits::from_le_bytes(bytes) ^ (UNDEFINED >> unused);
        Some(if self.big_endian { bits.swap_bytes() >> unused } else { bits })
    }

    #[inline(always)]
    pub fn store<const SIZE: usize>(&mut self, address: Bits, bits: Bits) -> Option<()> {
        let span = self.span(address, SIZE as Bits, SIZE > 1)?;
        let ordered = if self.big_endian { bits.swap_bytes() >> (64 - 8 * SIZE) } else { bits };
        self.bytes[span].copy_from_slice(&(ordered ^ UNDEFINED).to_le_bytes()[..SIZE]);
        Some(())
    }

    /// Sets bytes that the layout has made room for.
    pub fn initialise(&mut self, address: Bits, bytes: &[u8]) {
        let cells = self.bytes[address as usize..].iter_mut();
        cells.zip(bytes).for_each(|(cell, byte)| *cell = byte ^ PATTERN);
    }

    fn block(&self, address: Bits, size: Bits, aligned: bool) -> Result<Range<usize>, Error> {
        match size {
            0 => Ok(0..0),
            _ => self.span(address, size, aligned).ok_or_else(|| self.error(address, size)),
        }
    }

    pub fn copy(&mut self, to: Bits, from: Bits, size: Bits, aligned: bool) -> Result<(), Error> {
        let (target, source) = (self.block(to, size, aligned)?, self.block(from, size, aligned)?);
        if to != from && to.abs_diff(from) < size {
            return Err(Error::Overlap);
        }
        self.bytes.copy_within(source, target.start);
        Ok(())
    }

    pub fn fill(&mut self, to: Bits, byte: u8, size: Bits, aligned: bool) -> Result<(), Error> {
        let target = self.block(to, size, aligned)?;
        self.bytes[target].fill(byte ^ PATTERN);
        Ok(())
    }
}
