//! The address space that a CPU sees: RAM, with the I/O page near its top.

use crate::device::PAGE_SIZE;
use crate::{Device, Exception, Halt, Stop};

/// What RAM holds at the start. As a 68000 pointer it is odd, so its first use stops the machine.
const FILL: [u8; 4] = [0xDE, 0xAD, 0xBE, 0xEF];

pub(crate) struct Bus<'host> {
    pub memory: Vec<u8>,
    pub device: Device<'host>,
    /// Cycles up to the start of the current instruction.
    pub cycles: u64,
    /// Set by a write that ends the program.
    pub halt: Option<Halt>,
    io_page: u32,
}

impl<'host> Bus<'host> {
    pub fn new(size: u32, device: Device<'host>) -> Self {
        let memory = FILL.repeat(size as usize / FILL.len());
        Self { memory, device, cycles: 0, halt: None, io_page: size - 0x100 }
    }

    /// The addresses of the I/O page.
    pub fn io_page(&self) -> std::ops::Range<u32> {
        self.io_page..self.io_page + u32::from(PAGE_SIZE)
    }

    #[inline]
    pub fn read(&mut self, address: impl Into<u32>) -> u8 {
        let address = address.into();
        if address < self.io_page { self.memory[address as usize] } else { self.read_top(address) }
    }

    #[inline]
    pub fn write(&mut self, address: impl Into<u32>, value: u8) {
        let address = address.into();
        if address < self.io_page {
            self.memory[address as usize] = value;
        } else {
            self.write_top(address, value);
        }
    }

    /// Refuses a software interrupt through a vector that the program never set.
    pub fn require_vector(&self, vector: u16) -> Result<(), Stop> {
        let at = usize::from(vector);
        let is_unset = self.memory[at..at + 2] == FILL[at % FILL.len()..][..2];
        if is_unset { Err(Stop::Exception(Exception::SoftwareInterrupt)) } else { Ok(()) }
    }

    #[cold]
    fn read_top(&mut self, address: u32) -> u8 {
        if !self.io_page().contains(&address) {
            return self.memory[address as usize];
        }
        self.device.set_clock(self.cycles);
        self.device.read(address as u8)
    }

    #[cold]
    fn write_top(&mut self, address: u32, value: u8) {
        if !self.io_page().contains(&address) {
            self.memory[address as usize] = value;
        } else if self.halt.is_none() {
            self.halt = self.device.write(address as u8, value);
        }
    }
}
