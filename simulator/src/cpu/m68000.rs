//! The Motorola 68000: the `m68k` crate, with each exception that has no handler turned into a stop.

use m68k::{AddressBus, CpuCore, CpuType, StepResult};

use super::{Flow, Processor, Step, Wait};
use crate::bus::Bus;
use crate::trace::Recorded;
use crate::{Exception, Interrupt, Stop};

/// The CPU has 24 address lines.
pub const ADDRESS_SPACE: u32 = 1 << 24;

const ADDRESS_ERROR_VECTOR: u32 = 3;
const ILLEGAL_VECTOR: u32 = 4;
const SPURIOUS_VECTOR: u32 = 24;
const FIRST_TRAP_VECTOR: u8 = 32;
const INTERRUPT_MASK: u16 = 0x0700;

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

    /// Takes an exception, if it has a handler.
    fn raise(&mut self, bus: &mut Bus, vector: u32) -> Option<(u32, Flow)> {
        let cycles = has_handler(bus, vector).then(|| self.0.take_exception(bus, vector))?;
        self.0.last_exception_vector = None;
        Some((cycles as u32, Flow::Other))
    }

    fn flow(&self, bus: &mut Bus) -> Flow {
        const RTE: u32 = 0x4E73;
        const RTS: u32 = 0x4E75;
        match self.0.ir {
            // BSR and JSR.
            0x6100..=0x61FF | 0x4E80..=0x4EBF => {
                Flow::Call { return_address: bus.read_long(self.0.sp()) % ADDRESS_SPACE }
            }
            RTE | RTS => Flow::Return,
            _ => Flow::Other,
        }
    }
}

/// Only on a board are the vectors a program's own.
fn has_handler(bus: &Bus, vector: u32) -> bool {
    bus.wiring.is_some() && bus.has_handler(4 * vector, u32::from_be_bytes)
}

impl Processor for M68000 {
    #[inline(always)]
    fn step(&mut self, bus: &mut Bus) -> Step {
        let result = self.0.step(bus);
        match (self.0.last_exception_vector.take(), result) {
            (Some(ADDRESS_ERROR_VECTOR), _) => Err(Stop::OddAddress),
            (Some(vector), StepResult::Ok { cycles }) if has_handler(bus, vector) => {
                Ok((cycles as u32, Flow::Other))
            }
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
                let vector = FIRST_TRAP_VECTOR + trap_num;
                self.raise(bus, vector.into()).ok_or(Stop::Exception(Exception::Vector(vector)))
            }
            (None, StepResult::IllegalInstruction { .. }) => {
                self.raise(bus, ILLEGAL_VECTOR).ok_or(Stop::UndocumentedOpcode(self.0.ir))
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

    fn recorded_names(&self) -> &'static [&'static str] {
        &REGISTER_NAMES[..16]
    }

    #[inline(always)]
    fn record(&self, into: &mut Recorded) {
        *into = self.0.dar;
    }

    fn leave_routine(&mut self, bus: &mut Bus) {
        let address = self.0.pull_32(bus);
        self.set_pc(address);
    }

    fn interrupt(&mut self, bus: &mut Bus, line: Interrupt) -> Result<Option<u32>, Stop> {
        let Interrupt::Level(level @ 1..=7) = line else { return Ok(None) };
        let mask = u16::from(level) << 8;
        if level < 7 && mask <= self.0.get_sr() & INTERRUPT_MASK {
            return Ok(None);
        }
        let vector = SPURIOUS_VECTOR + u32::from(level);
        self.raise(bus, vector).ok_or(Stop::Exception(Exception::Interrupt))?;
        self.0.set_sr(self.0.get_sr() & !INTERRUPT_MASK | mask);
        Ok(Some(44))
    }

    /// The core has already loaded the status register.
    fn begin_wait(&mut self, _: &mut Bus) -> Wait {
        self.0.stopped = 0;
        self.set_pc(self.0.pc + 4);
        Wait { cycles: 4, ends_when_masked: false }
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
