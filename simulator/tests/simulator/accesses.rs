//! The bus cycles that an instruction makes at data addresses, the needless ones included.

use crosspas_simulator::{Access, Cpu, MemoryHost};

use crate::machine;

/// Runs `code` to its end, with $11 in the bytes at $00xx, $40xx and $41xx but for a pointer to $40F0 at $20.
fn seen(cpu: Cpu, code: &str, watched: std::ops::Range<u32>) -> String {
    let host = &mut MemoryHost::default();
    let mut machine = machine(cpu, code, host);
    machine.load(0, &[0x11; 0x100]).unwrap();
    machine.load(0x20, &[0xF0, 0x40]).unwrap();
    machine.load(0x4000, &[0x11; 0x200]).unwrap();
    machine.watch(watched);
    while machine.pc() < crate::ORIGIN + crate::bytes(code).len() as u32 {
        assert_eq!(machine.step(), None, "{code}");
    }
    let shown = machine.accesses().iter().map(|access| match access {
        Access::Read(address, _) => format!("{address:X}"),
        Access::Write(address, byte) => format!("{address:X}={byte:X}"),
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_cpu_makes_the_extra_cycles_of_its_data_sheet() {
    for (cpu, code, expected) in [
        (Cpu::Mos6502, "8D0040", "4000=0"),
        (Cpu::Mos6502, "A201 BD0040", "4001"),
        (Cpu::Mos6502, "A220 BDF040", "4010 4110"),
        (Cpu::Mos6502, "A201 9D0040", "4001 4001=0"),
        (Cpu::Mos6502, "9120", "40F0 40F0=0"),
        (Cpu::Mos6502, "A020 9120", "4010 4110=0"),
        (Cpu::Mos6502, "A020 B120", "4010 4110"),
        (Cpu::Mos6502, "8120", "40F0=0"),
        (Cpu::Mos6502, "EE0040", "4000 4000=11 4000=12"),
        (Cpu::Mos6502, "1E0040", "4000 4000 4000=11 4000=22"),
        (Cpu::M6800, "7F4000", "4000 4000=0"),
        (Cpu::M6800, "7D4000", "4000"),
        (Cpu::M6800, "CE40F0 A720 EF00", "4110=0 40F0=40 40F1=F0"),
        (Cpu::M6809, "7F4000", "4000 4000=0"),
        (Cpu::M6809, "8E4000 6F80 6F84", "4000 4000=0 4001 4001=0"),
        (Cpu::M6809, "FC4000 FD4002", "4000 4001 4002=11 4003=11"),
        (Cpu::M68000, "42384000", "4000 4000=0"),
        (Cpu::M68000, "50F84000", "4000 4000=FF"),
        (Cpu::M68000, "4A784000", "4000 4001"),
        (Cpu::M68000, "7001 21C04000", "4000=0 4001=0 4002=0 4003=1"),
        (Cpu::M68000, "7001 307C4004 2100", "4002=0 4003=1 4000=0 4001=0"),
        (Cpu::M68000, "42B84000", "4000 4001 4002 4003 4002=0 4003=0 4000=0 4001=0"),
        (Cpu::M68000, "4CB800014000", "4000 4001 4002 4003"),
    ] {
        assert_eq!(seen(cpu, code, 0x4000..0x4200), expected, "{cpu:?} {code}");
    }
}

#[test]
fn a_6502_reads_page_zero_before_it_adds_the_index() {
    assert_eq!(seen(Cpu::Mos6502, "A202 9510", 0..0x100), "10 12=0");
    assert_eq!(seen(Cpu::Mos6502, "A202 A11E", 0..0x100), "1E 20 21");
}

#[test]
fn the_io_page_is_spared_a_dummy_read() {
    // Store to the console with an index, then load from it.
    let host = &mut MemoryHost::with_input("ab");
    let mut machine = machine(Cpu::Mos6502, "9D00FF AD00FF", host);
    assert_eq!((machine.step(), machine.step()), (None, None));
    assert_eq!(machine.register("a"), Ok(b'a'.into()));
}
