//! The address space that a CPU sees: RAM with the I/O page near its top, or else a board.

use std::ops::Range;

use crate::board::{NOTHING, Wiring};
use crate::device::PAGE_SIZE;
use crate::{Board, Device, Exception, Stop};

/// What RAM holds at the start. As a 68000 pointer it is odd, so its first use stops the machine.
const FILL: [u8; 4] = [0xDE, 0xAD, 0xBE, 0xEF];

const IO_PAGE_FROM_END: u32 = 0x100;

/// A cycle of the bus, with its address and its byte. A 68000's word is two, the high byte first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read(u32, u8),
    Write(u32, u8),
}

pub(crate) struct Bus<'host> {
    pub memory: Vec<u8>,
    pub device: Device<'host>,
    /// Cycles up to the start of the current instruction.
    pub cycles: u64,
    /// Set by an access that ends the program.
    pub stop: Option<Stop>,
    pub wiring: Option<Wiring>,
    /// Those that have been made at the watched addresses.
    pub accesses: Vec<Access>,
    watched: Range<u32>,
    /// Below this there is only RAM that is not watched.
    plain_end: u32,
}

impl<'host> Bus<'host> {
    pub fn new(size: u32, device: Device<'host>) -> Self {
        Self::with(FILL.repeat(size as usize / FILL.len()), device, None, size - IO_PAGE_FROM_END)
    }

    pub fn of_board(size: u32, board: Board, device: Device<'host>) -> Self {
        let mut memory = vec![NOTHING; size as usize];
        for address in board.ram.iter().cloned().flatten().map(|address| address as usize) {
            memory[address] = FILL[address % FILL.len()];
        }
        let lowest_ram = board.ram.iter().filter(|ram| ram.start == 0).map(|ram| ram.end).max();
        let chip = board.serial.map_or(size, |serial| serial.address);
        let plain_end = lowest_ram.unwrap_or(0).min(chip);
        Self::with(memory, device, Some(Wiring::new(board)), plain_end)
    }

    fn with(
        memory: Vec<u8>,
        device: Device<'host>,
        wiring: Option<Wiring>,
        plain_end: u32,
    ) -> Self {
        let (accesses, watched) = (Vec::new(), 0..0);
        Self { memory, device, cycles: 0, stop: None, wiring, accesses, watched, plain_end }
    }

    pub fn watch(&mut self, addresses: Range<u32>) {
        self.plain_end = self.plain_end.min(addresses.start);
        self.watched = addresses;
    }

    /// The addresses of the I/O page. A board has none.
    pub fn io_page(&self) -> Range<u32> {
        let start = self.memory.len() as u32 - IO_PAGE_FROM_END;
        match self.wiring {
            Some(_) => 0..0,
            None => start..start + u32::from(PAGE_SIZE),
        }
    }

    #[inline]
    pub fn read(&mut self, address: impl Into<u32>) -> u8 {
        let address = address.into();
        if address < self.plain_end {
            self.memory[address as usize]
        } else {
            self.read_top(address)
        }
    }

    #[inline]
    pub fn write(&mut self, address: impl Into<u32>, value: u8) {
        let address = address.into();
        if address < self.plain_end {
            self.memory[address as usize] = value;
        } else {
            self.write_top(address, value);
        }
    }

    /// A read whose byte the CPU throws away. A board's chip cannot tell, but the I/O page is spared.
    #[inline]
    pub fn dummy_read(&mut self, address: impl Into<u32>) {
        let address = address.into();
        if address >= self.plain_end && !self.io_page().contains(&address) {
            self.read_top(address);
        }
    }

    /// A write of a byte that the CPU is about to replace. The I/O page is spared this too.
    #[inline]
    pub fn dummy_write(&mut self, address: impl Into<u32>, value: u8) {
        let address = address.into();
        if address >= self.plain_end && !self.io_page().contains(&address) {
            self.write_top(address, value);
        }
    }

    /// Whether the program has a handler for a vector, which `read` makes into an address.
    pub fn has_handler<const SIZE: usize>(&self, vector: u32, read: fn([u8; SIZE]) -> u32) -> bool {
        let at = self.wiring.as_ref().map_or(vector, |wiring| wiring.decode(vector)) as usize;
        let bytes: [u8; SIZE] = std::array::from_fn(|offset| self.memory[at + offset]);
        let is_unset = (at..).zip(bytes).all(|(at, byte)| byte == FILL[at % FILL.len()]);
        let unhandled = self.wiring.as_ref().and_then(|wiring| wiring.board.unhandled);
        !is_unset && bytes != [NOTHING; SIZE] && unhandled != Some(read(bytes))
    }

    /// Refuses to go through an 8-bit CPU's vector that has no handler.
    pub fn require_vector(
        &self,
        vector: u16,
        read: fn([u8; 2]) -> u32,
        otherwise: Exception,
    ) -> Result<(), Stop> {
        if self.has_handler(vector.into(), read) { Ok(()) } else { Err(Stop::Exception(otherwise)) }
    }

    #[cold]
    fn read_top(&mut self, address: u32) -> u8 {
        let byte = self.answer(address);
        if self.watched.contains(&address) {
            self.accesses.push(Access::Read(address, byte));
        }
        byte
    }

    fn answer(&mut self, address: u32) -> u8 {
        if let Some(wiring) = &mut self.wiring {
            return wiring.read(address, &self.memory, &mut self.device, self.cycles);
        }
        if !self.io_page().contains(&address) {
            return self.memory[address as usize];
        }
        self.device.set_clock(self.cycles);
        let byte = self.device.read(address as u8);
        if self.device.host().is_interrupted() {
            self.stop = Some(Stop::Interrupted);
        }
        byte
    }

    #[cold]
    fn write_top(&mut self, address: u32, value: u8) {
        if self.watched.contains(&address) {
            self.accesses.push(Access::Write(address, value));
        }
        if let Some(wiring) = &mut self.wiring {
            let stop =
                wiring.write((address, value), &mut self.memory, &mut self.device, self.cycles);
            self.stop = self.stop.or(stop);
        } else if !self.io_page().contains(&address) {
            self.memory[address as usize] = value;
        } else if self.stop.is_none() {
            self.stop = self.device.write(address as u8, value).map(Stop::Halt);
        }
    }
}
