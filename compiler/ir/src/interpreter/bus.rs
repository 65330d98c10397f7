//! Sends each access past the auditor to RAM or, if it is a byte in the I/O page, to the ports.

use super::audit::{Auditor, Verdict};
use super::memory::Memory;
use super::origins::plain;
use super::steps::Scalar;
use super::{Ports, Stop};
use crate::evaluate::Bits;

pub(super) struct Bus<'a> {
    pub memory: Memory,
    pub ports: &'a mut dyn Ports,
    pub auditor: Option<Auditor<'a>>,
    /// What the auditor stopped the program for.
    pub breach: Option<String>,
}

impl Bus<'_> {
    /// Follows an access that RAM has accepted.
    #[inline(always)]
    fn audit<T>(
        &mut self,
        test: impl FnOnce(&mut Auditor) -> Verdict<T>,
    ) -> Result<Option<T>, Stop> {
        self.auditor.as_mut().map(test).transpose().map_err(|cause| {
            self.breach = Some(cause);
            Stop::Interrupted
        })
    }

    pub fn expose(&mut self, pointer: Bits) -> Bits {
        if let Some(auditor) = &mut self.auditor {
            auditor.variables.expose(pointer);
        }
        plain(pointer)
    }

    #[inline(always)]
    pub fn load(&mut self, pointer: Bits, scalar: Scalar, steps: u64) -> Result<Bits, Stop> {
        let address = plain(pointer);
        let loaded = match scalar.size {
            1 => self.memory.load::<1>(address),
            2 => self.memory.load::<2>(address),
            4 => self.memory.load::<4>(address),
            _ => self.memory.load::<8>(address),
        };
        match loaded {
            Some(bits) => Ok(self.audit(|it| it.load(pointer, scalar, bits))?.unwrap_or(bits)),
            None => {
                let byte = self.ports.read(self.memory.port(address, scalar.size)?, steps);
                if self.ports.is_interrupted() { Err(Stop::Interrupted) } else { Ok(byte.into()) }
            }
        }
    }

    #[inline(always)]
    pub fn store(&mut self, pointer: Bits, scalar: Scalar, bits: Bits) -> Result<(), Stop> {
        let address = plain(pointer);
        let stored = match scalar.size {
            1 => self.memory.store::<1>(address, bits),
            2 => self.memory.store::<2>(address, bits),
            4 => self.memory.store::<4>(address, bits),
            _ => self.memory.store::<8>(address, bits),
        };
        if stored.is_some() {
            self.audit(|it| it.store(pointer, scalar, bits))?;
        } else if self.ports.write(self.memory.port(address, scalar.size)?, bits as u8) {
            return Err(Stop::Halted);
        }
        Ok(())
    }

    pub fn copy(&mut self, to: Bits, from: Bits, size: Bits, aligned: bool) -> Result<(), Stop> {
        self.memory.copy(plain(to), plain(from), size, aligned)?;
        self.audit(|it| it.read_block(from, size, aligned))?;
        self.audit(|it| it.write_block(to, size, aligned)).map(drop)
    }

    pub fn fill(&mut self, to: Bits, byte: u8, size: Bits, aligned: bool) -> Result<(), Stop> {
        self.memory.fill(plain(to), byte, size, aligned)?;
        self.audit(|it| it.write_block(to, size, aligned)).map(drop)
    }
}
