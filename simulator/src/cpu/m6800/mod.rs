//! The Motorola 6800. An opcode's high four bits choose the mode, and its low four the operation.

mod flags;

use super::{Flow, Processor, Step, Wait, big_endian};
use crate::bus::Bus;
use crate::trace::Recorded;
use crate::{Exception, Interrupt, Stop};
use flags::Flags;

const IRQ_VECTOR: u16 = 0xFFF8;
const SWI_VECTOR: u16 = 0xFFFA;
const NMI_VECTOR: u16 = 0xFFFC;
const TST: u8 = 0x0D;

#[derive(Default)]
pub struct M6800 {
    a: u8,
    b: u8,
    x: u16,
    s: u16,
    pc: u16,
    flags: Flags,
}

fn undocumented(opcode: u8) -> Stop {
    Stop::UndocumentedOpcode(opcode.into())
}

impl Processor for M6800 {
    #[inline(always)]
    fn step(&mut self, bus: &mut Bus) -> Step {
        let opcode = self.fetch(bus);
        let cycles = match opcode {
            0x21 | 0x87 | 0x8F | 0x9D | 0xC7 | 0xCF => return Err(undocumented(opcode)),
            0xCC | 0xCD | 0xDC | 0xDD | 0xEC | 0xED | 0xFC | 0xFD => {
                return Err(undocumented(opcode));
            }
            0x39 | 0x8D | 0xAD | 0xBD => return Ok(self.call_or_return(bus, opcode)),
            0x3B => return Ok((self.return_from_interrupt(bus), Flow::Return)),
            0x00..=0x1F => self.inherent(opcode)?,
            0x20..=0x2F => self.branch(bus, opcode),
            0x30..=0x3F => self.stack(bus, opcode)?,
            0x40..=0x7F => self.one_operand(bus, opcode)?,
            _ if opcode & 0x0F >= 0x0C => self.word_operand(bus, opcode),
            _ => self.two_operands(bus, opcode)?,
        };
        Ok((cycles, Flow::Other))
    }

    fn pc(&self) -> u32 {
        self.pc.into()
    }

    fn set_pc(&mut self, address: u32) {
        self.pc = address as u16;
    }

    fn registers(&self) -> Vec<(&'static str, u32)> {
        let values = [self.a.into(), self.b.into(), self.x, self.s, self.flags.to_byte().into()];
        ["a", "b", "x", "s", "cc"].into_iter().zip(values.map(u32::from)).collect()
    }

    fn set_register(&mut self, index: usize, value: u32) {
        match index {
            0 => self.a = value as u8,
            1 => self.b = value as u8,
            2 => self.x = value as u16,
            3 => self.s = value as u16,
            _ => self.flags = Flags::from_byte(value as u8),
        }
    }

    fn recorded_names(&self) -> &'static [&'static str] {
        &["a", "b", "x", "s"]
    }

    #[inline(always)]
    fn record(&self, into: &mut Recorded) {
        into[..4].copy_from_slice(&[self.a.into(), self.b.into(), self.x.into(), self.s.into()]);
    }

    fn leave_routine(&mut self, bus: &mut Bus) {
        self.pc = self.pull_word(bus);
    }

    fn interrupt(&mut self, bus: &mut Bus, line: Interrupt) -> Result<Option<u32>, Stop> {
        let vector = match line {
            Interrupt::Nmi => NMI_VECTOR,
            Interrupt::Irq if !self.flags.interrupt_mask => IRQ_VECTOR,
            _ => return Ok(None),
        };
        self.enter_handler(bus, vector, Exception::Interrupt).map(Some)
    }

    fn begin_wait(&mut self, _: &mut Bus) -> Wait {
        self.pc = self.pc.wrapping_add(1);
        Wait { cycles: 1, ends_when_masked: false }
    }
}

/// The methods that execute a group of instructions give the cycles taken.
impl M6800 {
    pub fn new() -> Self {
        Self { flags: Flags { interrupt_mask: true, ..Flags::default() }, ..Self::default() }
    }

    #[inline(always)]
    fn inherent(&mut self, opcode: u8) -> Result<u32, Stop> {
        let flags = &mut self.flags;
        match opcode {
            0x01 => {}
            0x06 => *flags = Flags::from_byte(self.a),
            0x07 => self.a = flags.to_byte(),
            0x08 | 0x09 => {
                self.x = self.x.wrapping_add_signed(if opcode == 0x08 { 1 } else { -1 });
                flags.zero = self.x == 0;
                return Ok(4);
            }
            0x0A | 0x0B => flags.overflow = opcode & 1 != 0,
            0x0C | 0x0D => flags.carry = opcode & 1 != 0,
            0x0E | 0x0F => flags.interrupt_mask = opcode & 1 != 0,
            0x10 => self.a = flags.subtract(self.a, self.b, false),
            0x11 => _ = flags.subtract(self.a, self.b, false),
            0x16 => self.b = flags.test(self.a),
            0x17 => self.a = flags.test(self.b),
            0x19 => self.a = flags.adjust_decimal(self.a),
            0x1B => self.a = flags.add(self.a, self.b, false),
            _ => return Err(undocumented(opcode)),
        }
        Ok(2)
    }

    fn branch(&mut self, bus: &mut Bus, opcode: u8) -> u32 {
        let target = self.relative(bus);
        if self.flags.satisfy(opcode) {
            self.pc = target;
        }
        4
    }

    #[inline(always)]
    fn stack(&mut self, bus: &mut Bus, opcode: u8) -> Result<u32, Stop> {
        match opcode {
            0x30 => self.x = self.s.wrapping_add(1),
            0x31 => self.s = self.s.wrapping_add(1),
            0x32 => self.a = self.pull(bus),
            0x33 => self.b = self.pull(bus),
            0x34 => self.s = self.s.wrapping_sub(1),
            0x35 => self.s = self.x.wrapping_sub(1),
            0x36 => self.push(bus, self.a),
            0x37 => self.push(bus, self.b),
            0x3E => return Err(Stop::Exception(Exception::Wait)),
            0x3F => return self.enter_handler(bus, SWI_VECTOR, Exception::SoftwareInterrupt),
            _ => return Err(undocumented(opcode)),
        }
        Ok(4)
    }

    fn call_or_return(&mut self, bus: &mut Bus, opcode: u8) -> (u32, Flow) {
        let (routine, cycles) = match opcode {
            0x8D => (self.relative(bus), 8),
            0xAD => (self.indexed(bus), 8),
            0xBD => (self.fetch_word(bus), 9),
            _ => {
                self.pc = self.pull_word(bus);
                return (5, Flow::Return);
            }
        };
        let return_address = std::mem::replace(&mut self.pc, routine);
        self.push_word(bus, return_address);
        (cycles, Flow::Call { return_address: return_address.into() })
    }

    #[inline(always)]
    fn one_operand(&mut self, bus: &mut Bus, opcode: u8) -> Result<u32, Stop> {
        if opcode < 0x60 {
            let accumulator = if opcode < 0x50 { &mut self.a } else { &mut self.b };
            *accumulator = self.flags.modify(opcode, *accumulator).ok_or(undocumented(opcode))?;
            return Ok(2);
        }
        let (address, reading) = self.operand_address(bus, opcode, 1);
        if let 0x6E | 0x7E = opcode {
            self.pc = address;
            return Ok(reading - 1);
        }
        // Even CLR reads its operand first.
        let result = self.flags.modify(opcode, bus.read(address)).ok_or(undocumented(opcode))?;
        if opcode & 0x0F != TST {
            bus.write(address, result);
        }
        Ok(reading + 2)
    }

    #[inline(always)]
    fn two_operands(&mut self, bus: &mut Bus, opcode: u8) -> Result<u32, Stop> {
        let (address, reading) = self.operand_address(bus, opcode, 1);
        let accumulator = if opcode < 0xC0 { &mut self.a } else { &mut self.b };
        let (left, flags) = (*accumulator, &mut self.flags);
        match opcode & 0x0F {
            0x0 => *accumulator = flags.subtract(left, bus.read(address), false),
            0x1 => _ = flags.subtract(left, bus.read(address), false),
            0x2 => *accumulator = flags.subtract(left, bus.read(address), flags.carry),
            0x4 => *accumulator = flags.test(left & bus.read(address)),
            0x5 => _ = flags.test(left & bus.read(address)),
            0x6 => *accumulator = flags.test(bus.read(address)),
            0x7 => {
                bus.write(address, flags.test(left));
                return Ok(reading + 1);
            }
            0x8 => *accumulator = flags.test(left ^ bus.read(address)),
            0x9 => *accumulator = flags.add(left, bus.read(address), flags.carry),
            0xA => *accumulator = flags.test(left | bus.read(address)),
            0xB => *accumulator = flags.add(left, bus.read(address), false),
            _ => return Err(undocumented(opcode)),
        }
        Ok(reading)
    }

    #[inline(always)]
    fn word_operand(&mut self, bus: &mut Bus, opcode: u8) -> u32 {
        let (address, reading) = self.operand_address(bus, opcode, 2);
        let register = if opcode < 0xC0 { &mut self.s } else { &mut self.x };
        match opcode & 0x0F {
            0xC => self.flags.compare_word(self.x, read_word(bus, address)),
            0xE => *register = self.flags.test_word(read_word(bus, address)),
            _ => {
                let [high, low] = self.flags.test_word(*register).to_be_bytes();
                bus.write(address, high);
                bus.write(address.wrapping_add(1), low);
                return reading + 2;
            }
        }
        reading + 1
    }

    fn enter_handler(&mut self, bus: &mut Bus, vector: u16, cause: Exception) -> Result<u32, Stop> {
        bus.require_vector(vector, big_endian, cause)?;
        self.push_word(bus, self.pc);
        self.push_word(bus, self.x);
        for byte in [self.a, self.b, self.flags.to_byte()] {
            self.push(bus, byte);
        }
        self.flags.interrupt_mask = true;
        self.pc = read_word(bus, vector);
        Ok(12)
    }

    fn return_from_interrupt(&mut self, bus: &mut Bus) -> u32 {
        self.flags = Flags::from_byte(self.pull(bus));
        self.b = self.pull(bus);
        self.a = self.pull(bus);
        self.x = self.pull_word(bus);
        self.pc = self.pull_word(bus);
        10
    }

    /// Where an operand of `size` bytes is, and the cycles of an instruction that reads a byte there.
    #[inline(always)]
    fn operand_address(&mut self, bus: &mut Bus, opcode: u8, size: u16) -> (u16, u32) {
        match opcode >> 4 & 3 {
            0 => {
                self.pc = self.pc.wrapping_add(size);
                (self.pc.wrapping_sub(size), 2)
            }
            1 => (self.fetch(bus).into(), 3),
            2 => (self.indexed(bus), 5),
            _ => (self.fetch_word(bus), 4),
        }
    }

    fn indexed(&mut self, bus: &mut Bus) -> u16 {
        self.x.wrapping_add(self.fetch(bus).into())
    }

    fn relative(&mut self, bus: &mut Bus) -> u16 {
        let displacement = self.fetch(bus) as i8;
        self.pc.wrapping_add_signed(displacement.into())
    }

    fn fetch(&mut self, bus: &mut Bus) -> u8 {
        self.pc = self.pc.wrapping_add(1);
        bus.read(self.pc.wrapping_sub(1))
    }

    fn fetch_word(&mut self, bus: &mut Bus) -> u16 {
        u16::from_be_bytes([self.fetch(bus), self.fetch(bus)])
    }

    fn push(&mut self, bus: &mut Bus, value: u8) {
        bus.write(self.s, value);
        self.s = self.s.wrapping_sub(1);
    }

    fn push_word(&mut self, bus: &mut Bus, value: u16) {
        for byte in value.to_le_bytes() {
            self.push(bus, byte);
        }
    }

    fn pull(&mut self, bus: &mut Bus) -> u8 {
        self.s = self.s.wrapping_add(1);
        bus.read(self.s)
    }

    fn pull_word(&mut self, bus: &mut Bus) -> u16 {
        u16::from_be_bytes([self.pull(bus), self.pull(bus)])
    }
}

fn read_word(bus: &mut Bus, address: u16) -> u16 {
    u16::from_be_bytes([bus.read(address), bus.read(address.wrapping_add(1))])
}
