//! The Motorola 68000: the `m68k` crate, with every exception turned into a stop.

use m68k::{AddressBus, CpuCore, CpuType, StepResult};

use super::{Flow, Processor, Step};
use crate::bus::Bus;
use crate::{Exception, Stop};

/// The CPU has 24 address lines.
pub const ADDRESS_SPACE: u32 = 1 << 24;

const ADDRESS_ERROR_VECTOR: u32 = 3;
const FIRST_TRAP_VECTOR: u8 = 32;

const REGISTER_NAMES: [&str; 18] = [
    "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "a0", "a1", "a2", "a3", "a4", "a5", "a6", "a7",
    "sr", "usp",
];

pub struct M68000(CpuCore);

impl M68000 {
    pub fn new() -> Self {
        let mut core = CpuCore::new();
        core.set_cpu_type(CpuType::M68000);
        core.pulse_reset();
        Self(core)
    }

    /// A division that overflows sets N and V and clears Z and C. The core sets only V.
    fn correct_division_overflow(&mut self) {
        const EXTEND: u8 = 0x10;
        const NEGATIVE_AND_OVERFLOW: u8 = 0x0A;
        let is_division = self.0.ir & 0xF0C0 == 0x80C0;
        if is_division && self.0.flag_v() {
            self.0.set_ccr(self.0.get_ccr() & EXTEND | NEGATIVE_AND_OVERFLOW);
        }
    }

    fn flow(&self, bus: &mut Bus) -> Flow {
        const RTS: u32 = 0x4E75;
        match self.0.ir {
            // BSR and JSR.
            0x6100..=0x61FF | 0x4E80..=0x4EBF => {
                Flow::Call { return_address: bus.read_long(self.0.sp()) % ADDRESS_SPACE }
            }
            RTS => Flow::Return,
            _ => Flow::Other,
        }
    }
}

impl Processor for M68000 {
    #[inline(always)]
    fn step(&mut self, bus: &mut Bus) -> Step {
        let result = self.0.step(bus);
        match (self.0.last_exception_vector.take(), result) {
            (Some(ADDRESS_ERROR_VECTOR), _) => Err(Stop::OddAddress),
            (Some(vector), _) => Err(Stop::Exception(Exception::Vector(vector as u8))),
            (None, StepResult::Ok { .. }) if self.0.pc & 1 != 0 => Err(Stop::OddAddress),
            (None, StepResult::Ok { cycles }) if self.0.stopped == 0 => {
                self.correct_division_overflow();
                Ok((cycles as u32, self.flow(bus)))
            }
            (None, StepResult::Ok { .. } | StepResult::Stopped) => {
                Err(Stop::Exception(Exception::Wait))
            }
            (None, StepResult::TrapInstruction { trap_num }) => {
                Err(Stop::Exception(Exception::Vector(FIRST_TRAP_VECTOR + trap_num)))
            }
            (None, _) => Err(Stop::UndocumentedOpcode(self.0.ir)),
        }
    }

    fn pc(&self) -> u32 {
        self.0.pc % ADDRESS_SPACE
    }

    fn set_pc(&mut self, address: u32) {
        self.0.pc = address;
        self.0.invalidate_prefetch();
    }

    fn registers(&self) -> Vec<(&'static str, u32)> {
        let values = self.0.dar.into_iter().chain([self.0.get_sr().into(), self.0.get_usp()]);
        REGISTER_NAMES.into_iter().zip(values).collect()
    }

    fn set_register(&mut self, index: usize, value: u32) {
        match REGISTER_NAMES[index] {
            "sr" => self.0.set_sr(value as u16),
            "usp" => self.0.set_usp(value),
            _ => self.0.dar[index] = value,
        }
    }
}

impl AddressBus for Bus<'_> {
    #[inline]
    fn read_byte(&mut self, address: u32) -> u8 {
        self.read(address % ADDRESS_SPACE)
    }

    #[inline]
    fn read_word(&mut self, address: u32) -> u16 {
        u16::from_be_bytes([self.read_byte(address), self.read_byte(address.wrapping_add(1))])
    }

    #[inline]
    fn read_long(&mut self, address: u32) -> u32 {
        u32::from(self.read_word(address)) << 16
            | u32::from(self.read_word(address.wrapping_add(2)))
    }

    #[inline]
    fn write_byte(&mut self, address: u32, value: u8) {
        self.write(address % ADDRESS_SPACE, value);
    }

    #[inline]
    fn write_word(&mut self, address: u32, value: u16) {
        self.write_byte(address, (value >> 8) as u8);
        self.write_byte(address.wrapping_add(1), value as u8);
    }

    #[inline]
    fn write_long(&mut self, address: u32, value: u32) {
        self.write_word(address, (value >> 16) as u16);
        self.write_word(address.wrapping_add(2), value as u16);
    }
}
