//! The Motorola 6809: `mc6809-core`, held to the documented instructions and their timing.

use mc6809_core::{ConditionCodes, Memory};

use super::{Flow, Processor, Step, Wait, big_endian};
use crate::bus::Bus;
use crate::trace::Recorded;
use crate::{Exception, Interrupt, Stop};

const IRQ_MASK: u8 = 0x10;
const FIRQ_MASK: u8 = 0x40;
/// Says that all the registers were stacked.
const ENTIRE: u8 = 0x80;
const SYNC: u8 = 0x13;

pub struct M6809 {
    core: mc6809_core::Cpu,
    /// After `CWAI`, even a fast interrupt has all the registers stacked.
    stacks_all: bool,
}

/// What must be looked at in an instruction, beyond letting the core execute it.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Undocumented,
    Plain,
    Prefix,
    Indexed,
    Exchange,
    Transfer,
    /// `CLR` of memory.
    Clear,
    IndexedClear,
    Call,
    IndexedCall,
    Return,
    /// A return if it pulls the program counter.
    Pull,
    Wait,
    SoftwareInterrupt {
        vector: u16,
    },
}

/// The kind of an instruction with no prefix, indexed by opcode.
static KINDS: [Kind; 256] = {
    let mut kinds = [Kind::Undocumented; 256];
    let mut opcode = 0;
    while opcode < kinds.len() {
        kinds[opcode] = unprefixed_kind(opcode as u8);
        opcode += 1;
    }
    kinds
};

const fn unprefixed_kind(opcode: u8) -> Kind {
    match (opcode, opcode >> 4, opcode & 0x0F) {
        (_, 0 | 4..=7, 0x1 | 0x2 | 0x5 | 0xB) => Kind::Undocumented,
        (0x14 | 0x15 | 0x18 | 0x1B | 0x38 | 0x3E | 0x4E | 0x5E, ..) => Kind::Undocumented,
        (0x87 | 0x8F | 0xC7 | 0xCD | 0xCF, ..) => Kind::Undocumented,
        (0x10 | 0x11, ..) => Kind::Prefix,
        (SYNC | 0x3C, ..) => Kind::Wait,
        (0x17 | 0x8D | 0x9D | 0xBD, ..) => Kind::Call,
        (0xAD, ..) => Kind::IndexedCall,
        (0x0F | 0x7F, ..) => Kind::Clear,
        (0x6F, ..) => Kind::IndexedClear,
        (0x1E, ..) => Kind::Exchange,
        (0x1F, ..) => Kind::Transfer,
        (0x35, ..) => Kind::Pull,
        (0x39 | 0x3B, ..) => Kind::Return,
        (0x3F, ..) => Kind::SoftwareInterrupt { vector: 0xFFFA },
        (0x30..=0x33, ..) | (_, 0x6 | 0xA | 0xE, _) => Kind::Indexed,
        _ => Kind::Plain,
    }
}

fn prefixed_kind(prefix: u8, opcode: u8) -> Kind {
    let (row, column) = (opcode >> 4, opcode & 0x0F);
    let with_operand = if row & 3 == 2 { Kind::Indexed } else { Kind::Plain };
    match (prefix, row, column) {
        (0x10, 0x2, 0x1..) => Kind::Plain,
        (0x10, 0x3, 0xF) => Kind::SoftwareInterrupt { vector: 0xFFF4 },
        (0x11, 0x3, 0xF) => Kind::SoftwareInterrupt { vector: 0xFFF2 },
        (_, 0x8..=0xB, 0x3 | 0xC) => with_operand,
        (0x10, 0x8.., 0xE) | (0x10, 0x9..=0xB | 0xD.., 0xF) => with_operand,
        _ => Kind::Undocumented,
    }
}

fn is_indexed_mode(post_byte: u8) -> bool {
    let is_hole = matches!(
        post_byte & 0x1F,
        0x07 | 0x0A | 0x0E | 0x0F | 0x10 | 0x12 | 0x17 | 0x1A | 0x1E | 0x1F
    );
    post_byte < 0x80 || post_byte == 0x9F || !is_hole
}

/// Whether a post-byte names two registers of the same size.
fn is_register_pair(post_byte: u8) -> bool {
    matches!((post_byte >> 4, post_byte & 0x0F), (0..=5, 0..=5) | (8..=11, 8..=11))
}

impl M6809 {
    pub fn new() -> Self {
        let mut core = mc6809_core::Cpu::new();
        core.registers_mut().cc = ConditionCodes::from_byte(IRQ_MASK | FIRQ_MASK);
        Self { core, stacks_all: false }
    }

    /// The kind of the next instruction and the byte after its opcode, if it may be executed.
    #[inline(always)]
    fn inspect(&self, bus: &Bus) -> Result<(Kind, u8), Stop> {
        let pc = self.core.registers().pc;
        let byte = |offset| bus.memory[usize::from(pc.wrapping_add(offset))];
        let (kind, length) = match KINDS[usize::from(byte(0))] {
            Kind::Prefix => (prefixed_kind(byte(0), byte(1)), 2),
            kind => (kind, 1),
        };
        let undocumented = |length| {
            Stop::UndocumentedOpcode(
                (0..length).fold(0, |code, at| code << 8 | u32::from(byte(at))),
            )
        };
        let post_byte = byte(length);
        match kind {
            Kind::Undocumented => Err(undocumented(length)),
            Kind::Indexed | Kind::IndexedCall | Kind::IndexedClear
                if !is_indexed_mode(post_byte) =>
            {
                Err(undocumented(length + 1))
            }
            Kind::Exchange | Kind::Transfer if !is_register_pair(post_byte) => {
                Err(undocumented(length + 1))
            }
            Kind::Wait => Err(Stop::Exception(Exception::Wait)),
            Kind::SoftwareInterrupt { vector } => {
                bus.require_vector(vector, big_endian, Exception::SoftwareInterrupt)?;
                Ok((kind, 0))
            }
            _ => Ok((kind, post_byte)),
        }
    }
}

impl Processor for M6809 {
    #[inline(always)]
    fn step(&mut self, bus: &mut Bus) -> Step {
        let (kind, post_byte) = self.inspect(bus)?;
        let cycles = match kind {
            Kind::Clear | Kind::IndexedClear => self.core.step(&mut Clearing(bus)),
            _ => self.core.step(bus),
        } as u32;
        Ok(match kind {
            // The core charges 7.
            Kind::Transfer => (6, Flow::Other),
            Kind::Call | Kind::IndexedCall => {
                let top = self.core.registers().s;
                let bytes = [top, top.wrapping_add(1)].map(|at| bus.memory[usize::from(at)]);
                (cycles, Flow::Call { return_address: u16::from_be_bytes(bytes).into() })
            }
            Kind::Return => (cycles, Flow::Return),
            Kind::Pull if post_byte >= 0x80 => (cycles, Flow::Return),
            _ => (cycles, Flow::Other),
        })
    }

    fn pc(&self) -> u32 {
        self.core.registers().pc.into()
    }

    fn set_pc(&mut self, address: u32) {
        self.core.registers_mut().pc = address as u16;
    }

    fn registers(&self) -> Vec<(&'static str, u32)> {
        let all = self.core.registers();
        let bytes = [all.a(), all.b(), all.dp, all.cc.to_byte()].map(u32::from);
        let words = [all.d, all.x, all.y, all.u, all.s].map(u32::from);
        let names = ["a", "b", "dp", "cc", "d", "x", "y", "u", "s"];
        names.into_iter().zip(bytes.into_iter().chain(words)).collect()
    }

    fn set_register(&mut self, index: usize, value: u32) {
        let all = &mut *self.core.registers_mut();
        match index {
            0 => all.set_a(value as u8),
            1 => all.set_b(value as u8),
            2 => all.dp = value as u8,
            3 => all.cc = ConditionCodes::from_byte(value as u8),
            _ => {
                let words = [&mut all.d, &mut all.x, &mut all.y, &mut all.u, &mut all.s];
                *words[index - 4] = value as u16;
            }
        }
    }

    fn recorded_names(&self) -> &'static [&'static str] {
        &["a", "b", "x", "y", "u", "s"]
    }

    #[inline(always)]
    fn record(&self, into: &mut Recorded) {
        let all = self.core.registers();
        into[..6].copy_from_slice(
            &[all.d >> 8, all.d & 0xFF, all.x, all.y, all.u, all.s].map(u32::from),
        );
    }

    fn leave_routine(&mut self, bus: &mut Bus) {
        let all = &mut *self.core.registers_mut();
        all.pc = u16::from_be_bytes([bus.read(all.s), bus.read(all.s.wrapping_add(1))]);
        all.s = all.s.wrapping_add(2);
    }

    /// The core has interrupt lines, but does not say when it has acted on them.
    fn interrupt(&mut self, bus: &mut Bus, line: Interrupt) -> Result<Option<u32>, Stop> {
        let all = &mut *self.core.registers_mut();
        let flags = all.cc.to_byte();
        let (vector, masks) = match line {
            Interrupt::Nmi => (0xFFFC, IRQ_MASK | FIRQ_MASK),
            Interrupt::Irq if flags & IRQ_MASK == 0 => (0xFFF8, IRQ_MASK),
            Interrupt::Firq if flags & FIRQ_MASK == 0 => (0xFFF6, IRQ_MASK | FIRQ_MASK),
            _ => return Ok(None),
        };
        bus.require_vector(vector, big_endian, Exception::Interrupt)?;
        let entire = std::mem::take(&mut self.stacks_all) || line != Interrupt::Firq;
        let flags = if entire { flags | ENTIRE } else { flags & !ENTIRE };
        let mut pushed = all.pc.to_le_bytes().to_vec();
        if entire {
            pushed.extend([all.u, all.y, all.x].into_iter().flat_map(u16::to_le_bytes));
            pushed.extend([all.dp, all.b(), all.a()]);
        }
        for byte in pushed.into_iter().chain([flags]) {
            all.s = all.s.wrapping_sub(1);
            bus.write(all.s, byte);
        }
        all.cc = ConditionCodes::from_byte(flags | masks);
        all.pc = u16::from_be_bytes([bus.read(vector), bus.read(vector + 1)]);
        Ok(Some(if entire { 19 } else { 10 }))
    }

    fn begin_wait(&mut self, bus: &mut Bus) -> Wait {
        let all = &mut *self.core.registers_mut();
        if bus.read(all.pc) == SYNC {
            all.pc = all.pc.wrapping_add(1);
            return Wait { cycles: 4, ends_when_masked: true };
        }
        all.cc = ConditionCodes::from_byte(all.cc.to_byte() & bus.read(all.pc.wrapping_add(1)));
        all.pc = all.pc.wrapping_add(2);
        self.stacks_all = true;
        Wait { cycles: 1, ends_when_masked: false }
    }
}

impl Memory for Bus<'_> {
    #[inline]
    fn read(&mut self, address: u16) -> u8 {
        Bus::read(self, address)
    }

    #[inline]
    fn write(&mut self, address: u16, value: u8) {
        Bus::write(self, address, value);
    }
}

/// The bus during `CLR`, which reads its operand before it writes it. The core leaves that out.
struct Clearing<'bus, 'host>(&'bus mut Bus<'host>);

impl Memory for Clearing<'_, '_> {
    fn read(&mut self, address: u16) -> u8 {
        self.0.read(address)
    }

    fn write(&mut self, address: u16, value: u8) {
        self.0.dummy_read(address);
        self.0.write(address, value);
    }
}
