//! The memory that the simulator's machine gives to a program.

use crosspas_linker::{Cpu, MemoryMap};

/// Nothing is put at address 0, which is `nil`. Page 1 is the 6502's hardware stack, the first
/// kilobyte holds the 68000's vectors, and the last page of every CPU is the I/O page.
pub fn memory_map(cpu: Cpu) -> MemoryMap {
    let io_page = cpu.address_space() - 0x100;
    match cpu {
        Cpu::Mos6502 | Cpu::M6800 | Cpu::M6809 => {
            MemoryMap { direct: Some(2..0x100), ram: 0x200..io_page }
        }
        Cpu::M68000 => MemoryMap { direct: None, ram: 0x400..io_page },
    }
}
