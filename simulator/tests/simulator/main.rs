//! Tests of the simulator, with programs that are written in hexadecimal.

mod accesses;
mod board;
mod device;
mod instructions;
mod machine;

use crosspas_simulator::{Cpu, Device, Machine, MemoryHost};

const ORIGIN: u32 = 0x1000;

fn bytes(code: &str) -> Vec<u8> {
    let digits: String = code.split_whitespace().collect();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

fn stack_pointer(cpu: Cpu) -> &'static str {
    if cpu == Cpu::M68000 { "a7" } else { "s" }
}

/// The simulator's own machine, about to run this code.
fn machine<'host>(cpu: Cpu, code: &str, host: &'host mut MemoryHost) -> Machine<'host> {
    let mut machine = Machine::new(cpu, Device::new(host, &[]));
    machine.load(ORIGIN, &bytes(code)).unwrap();
    machine.start_at(ORIGIN);
    if cpu != Cpu::Mos6502 {
        machine.set_register(stack_pointer(cpu), 0x8000).unwrap();
    }
    machine
}
