//! Sets up a machine for a test.

use crosspas_simulator::{Cpu, Device, Machine, MemoryHost};

pub const ORIGIN: u32 = 0x1000;

/// Loads machine code written in hexadecimal.
pub fn machine<'host>(cpu: Cpu, code: &str, host: &'host mut MemoryHost) -> Machine<'host> {
    let digits: String = code.split_whitespace().collect();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    let bytes: Vec<u8> = (0..digits.len()).step_by(2).map(byte).collect();
    let mut machine = Machine::new(cpu, Device::new(host, &[]));
    machine.load(ORIGIN, &bytes).unwrap();
    machine.start_at(ORIGIN);
    if cpu != Cpu::Mos6502 {
        machine.set_register(if cpu == Cpu::M68000 { "a7" } else { "s" }, 0x8000).unwrap();
    }
    machine
}
