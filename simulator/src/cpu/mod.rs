//! What the four CPU cores have in common, and the loop that runs any of them.

mod m6800;
mod m68000;
mod m6809;
mod mos6502;

use crate::Stop;
use crate::bus::Bus;
use crate::call_stack::CallStack;

/// The CPUs that the machine comes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cpu {
    Mos6502,
    M6800,
    M6809,
    M68000,
}

impl Cpu {
    pub(crate) fn address_space(self) -> u32 {
        if self == Self::M68000 { m68000::ADDRESS_SPACE } else { 1 << 16 }
    }

    pub(crate) fn processor(self) -> Box<dyn Processor> {
        match self {
            Self::Mos6502 => Box::new(mos6502::Mos6502::new()),
            Self::M6800 => Box::new(m6800::M6800::new()),
            Self::M6809 => Box::new(m6809::M6809::new()),
            Self::M68000 => Box::new(m68000::M68000::new()),
        }
    }
}

/// What an instruction did to the chain of calls.
pub(crate) enum Flow {
    Other,
    Call { return_address: u32 },
    Return,
}

/// The cycles that an instruction took and its flow, or why it could not be executed.
pub(crate) type Step = Result<(u32, Flow), Stop>;

pub(crate) trait Processor {
    fn step(&mut self, bus: &mut Bus) -> Step;

    fn pc(&self) -> u32;

    fn set_pc(&mut self, address: u32);

    fn registers(&self) -> Vec<(&'static str, u32)>;

    /// Sets the register at this place in [`Self::registers`].
    fn set_register(&mut self, index: usize, value: u32);

    /// Runs until `bus.cycles` reaches `limit`, or gives the instruction that stopped it and why.
    fn run_until(
        &mut self,
        limit: u64,
        bus: &mut Bus,
        calls: &mut CallStack,
    ) -> Option<(u32, Stop)> {
        while bus.cycles < limit {
            let address = self.pc();
            let (cycles, flow) = match self.step(bus) {
                Ok(step) => step,
                Err(stop) => {
                    self.set_pc(address);
                    return Some((address, stop));
                }
            };
            bus.cycles += u64::from(cycles);
            match flow {
                Flow::Other => {}
                Flow::Call { return_address } => calls.call(address, return_address),
                Flow::Return => calls.return_to(self.pc()),
            }
            if bus.halt.is_some() {
                return bus.halt.take().map(|halt| (address, Stop::Halt(halt)));
            }
        }
        None
    }
}

/// Gathers flags into a status byte, the first as its most significant bit.
fn pack_flags(flags: [bool; 8]) -> u8 {
    flags.into_iter().fold(0, |byte, flag| byte << 1 | u8::from(flag))
}

fn unpack_flags(byte: u8) -> [bool; 8] {
    std::array::from_fn(|index| byte & 0x80 >> index != 0)
}
