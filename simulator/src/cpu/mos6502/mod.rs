//! The NMOS 6502.

mod decode;

use super::{Flow, Processor, Step, pack_flags, unpack_flags};
use crate::bus::Bus;
use crate::trace::Recorded;
use crate::{Exception, Interrupt, Stop};
use decode::{INSTRUCTIONS, Instruction, Mode, Operation};

const STACK_PAGE: u16 = 0x100;
const NMI_VECTOR: u16 = 0xFFFA;
/// It serves `BRK` too.
const IRQ_VECTOR: u16 = 0xFFFE;
/// Set in a status byte that an instruction pushes. The register has no such bit.
const BREAK_FLAG: u8 = 0x10;

#[derive(Default)]
pub struct Mos6502 {
    a: u8,
    x: u8,
    y: u8,
    s: u8,
    pc: u16,
    negative: bool,
    overflow: bool,
    decimal: bool,
    interrupt_mask: bool,
    zero: bool,
    carry: bool,
}

impl Processor for Mos6502 {
    #[inline(always)]
    fn step(&mut self, bus: &mut Bus) -> Step {
        let opcode = self.fetch(bus);
        let instruction =
            INSTRUCTIONS[usize::from(opcode)].ok_or(Stop::UndocumentedOpcode(opcode.into()))?;
        let (address, crossed) = self.operand_address(bus, instruction);
        let mut cycles = instruction.cycles + if crossed { instruction.crossing_cycles } else { 0 };
        let mut flow = Flow::Other;
        let target = (instruction.mode != Mode::Implied).then_some(address);
        use Operation::*;
        match instruction.operation {
            Lda => self.a = self.test(bus.read(address)),
            Ldx => self.x = self.test(bus.read(address)),
            Ldy => self.y = self.test(bus.read(address)),
            Sta => bus.write(address, self.a),
            Stx => bus.write(address, self.x),
            Sty => bus.write(address, self.y),
            Tax => self.x = self.test(self.a),
            Tay => self.y = self.test(self.a),
            Tsx => self.x = self.test(self.s),
            Txa => self.a = self.test(self.x),
            Tya => self.a = self.test(self.y),
            Txs => self.s = self.x,
            Adc => self.add(bus.read(address)),
            Sbc => self.subtract(bus.read(address)),
            And => self.a = self.test(self.a & bus.read(address)),
            Eor => self.a = self.test(self.a ^ bus.read(address)),
            Ora => self.a = self.test(self.a | bus.read(address)),
            Bit => self.test_bits(bus.read(address)),
            Cmp => self.compare(self.a, bus.read(address)),
            Cpx => self.compare(self.x, bus.read(address)),
            Cpy => self.compare(self.y, bus.read(address)),
            Asl => self.modify(bus, target, |value, _| (value << 1, value >= 0x80)),
            Lsr => self.modify(bus, target, |value, _| (value >> 1, value & 1 != 0)),
            Rol => self.modify(bus, target, |value, carry| (value << 1 | carry, value >= 0x80)),
            Ror => {
                self.modify(bus, target, |value, carry| (value >> 1 | carry << 7, value & 1 != 0))
            }
            Inc => self.modify(bus, target, |value, carry| (value.wrapping_add(1), carry != 0)),
            Dec => self.modify(bus, target, |value, carry| (value.wrapping_sub(1), carry != 0)),
            Inx => self.x = self.test(self.x.wrapping_add(1)),
            Iny => self.y = self.test(self.y.wrapping_add(1)),
            Dex => self.x = self.test(self.x.wrapping_sub(1)),
            Dey => self.y = self.test(self.y.wrapping_sub(1)),
            Clc => self.carry = false,
            Sec => self.carry = true,
            Cld => self.decimal = false,
            Sed => self.decimal = true,
            Cli => self.interrupt_mask = false,
            Sei => self.interrupt_mask = true,
            Clv => self.overflow = false,
            Nop => {}
            Pha => self.push(bus, self.a),
            Php => self.push(bus, self.status() | BREAK_FLAG),
            Pla => self.pull_accumulator(bus),
            Plp => self.pull_status(bus),
            Branch => cycles += self.branch(opcode, bus.read(address)),
            Jmp => self.pc = address,
            Jsr => flow = self.call(bus, address),
            Rts => (self.pc, flow) = (self.pull_word(bus).wrapping_add(1), Flow::Return),
            Brk => self.software_interrupt(bus)?,
            Rti => flow = self.return_from_interrupt(bus),
        }
        Ok((cycles.into(), flow))
    }

    fn pc(&self) -> u32 {
        self.pc.into()
    }

    fn set_pc(&mut self, address: u32) {
        self.pc = address as u16;
    }

    fn registers(&self) -> Vec<(&'static str, u32)> {
        let values = [self.a, self.x, self.y, self.s, self.status()];
        ["a", "x", "y", "s", "p"].into_iter().zip(values.map(u32::from)).collect()
    }

    fn set_register(&mut self, index: usize, value: u32) {
        match [&mut self.a, &mut self.x, &mut self.y, &mut self.s].get_mut(index) {
            Some(register) => **register = value as u8,
            None => self.set_status(value as u8),
        }
    }

    fn recorded_names(&self) -> &'static [&'static str] {
        &["a", "x", "y"]
    }

    #[inline(always)]
    fn record(&self, into: &mut Recorded) {
        into[..3].copy_from_slice(&[self.a, self.x, self.y].map(u32::from));
    }

    fn leave_routine(&mut self, bus: &mut Bus) {
        self.pc = self.pull_word(bus).wrapping_add(1);
    }

    fn interrupt(&mut self, bus: &mut Bus, line: Interrupt) -> Result<Option<u32>, Stop> {
        let vector = match line {
            Interrupt::Nmi => NMI_VECTOR,
            Interrupt::Irq if !self.interrupt_mask => IRQ_VECTOR,
            _ => return Ok(None),
        };
        bus.require_vector(vector, little_endian, Exception::Interrupt)?;
        self.enter_handler(bus, vector, self.status());
        Ok(Some(7))
    }
}

impl Mos6502 {
    pub fn new() -> Self {
        Self { s: 0xFD, interrupt_mask: true, ..Self::default() }
    }

    fn status(&self) -> u8 {
        let Self { negative, overflow, decimal, interrupt_mask, zero, carry, .. } = *self;
        pack_flags([negative, overflow, true, false, decimal, interrupt_mask, zero, carry])
    }

    fn set_status(&mut self, status: u8) {
        let [negative, overflow, _, _, decimal, interrupt_mask, zero, carry] = unpack_flags(status);
        *self = Self { negative, overflow, decimal, interrupt_mask, zero, carry, ..*self };
    }

    fn fetch(&mut self, bus: &mut Bus) -> u8 {
        let byte = bus.read(self.pc);
        self.pc = self.pc.wrapping_add(1);
        byte
    }

    fn fetch_word(&mut self, bus: &mut Bus) -> u16 {
        u16::from_le_bytes([self.fetch(bus), self.fetch(bus)])
    }

    /// Where the operand is, and whether indexing crossed a page on the way.
    #[inline(always)]
    fn operand_address(&mut self, bus: &mut Bus, instruction: Instruction) -> (u16, bool) {
        let (base, index) = match instruction.mode {
            Mode::Implied => (0, 0),
            Mode::Immediate => {
                self.pc = self.pc.wrapping_add(1);
                (self.pc.wrapping_sub(1), 0)
            }
            Mode::ZeroPage => (self.fetch(bus).into(), 0),
            Mode::ZeroPageX => (self.zero_page_indexed(bus, self.x), 0),
            Mode::ZeroPageY => (self.zero_page_indexed(bus, self.y), 0),
            Mode::Absolute => (self.fetch_word(bus), 0),
            Mode::AbsoluteX => (self.fetch_word(bus), self.x),
            Mode::AbsoluteY => (self.fetch_word(bus), self.y),
            Mode::Indirect => (read_pointer(self.fetch_word(bus), bus), 0),
            Mode::IndirectX => (read_pointer(self.zero_page_indexed(bus, self.x), bus), 0),
            Mode::IndirectY => (read_pointer(self.fetch(bus).into(), bus), self.y),
        };
        let address = base.wrapping_add(index.into());
        let crossed = crosses_page(base, address);
        // The cycle that carries into the high byte reads the address that lacks the carry.
        if crossed || instruction.always_carries {
            bus.dummy_read(base & 0xFF00 | address & 0xFF);
        }
        (address, crossed)
    }

    /// The cycle that adds the index reads the address without it.
    fn zero_page_indexed(&mut self, bus: &mut Bus, index: u8) -> u16 {
        let base = self.fetch(bus);
        bus.dummy_read(base);
        base.wrapping_add(index).into()
    }

    /// Sets N and Z from a value, and passes it on.
    fn test(&mut self, value: u8) -> u8 {
        self.negative = value >= 0x80;
        self.zero = value == 0;
        value
    }

    fn test_bits(&mut self, value: u8) {
        self.negative = value >= 0x80;
        self.overflow = value & 0x40 != 0;
        self.zero = value & self.a == 0;
    }

    fn compare(&mut self, register: u8, value: u8) {
        self.carry = register >= value;
        self.test(register.wrapping_sub(value));
    }

    fn add_binary(&mut self, value: u8) {
        let sum = u16::from(self.a) + u16::from(value) + u16::from(self.carry);
        self.overflow = (self.a ^ sum as u8) & (value ^ sum as u8) >= 0x80;
        self.carry = sum > 0xFF;
        self.a = self.test(sum as u8);
    }

    fn add(&mut self, value: u8) {
        let (a, carry) = (self.a, self.carry);
        self.add_binary(value);
        if self.decimal {
            // Z stays that of the binary sum; N and V come between the two digits' corrections.
            let low = (a & 0x0F) + (value & 0x0F) + u8::from(carry);
            let low = if low > 9 { ((low + 6) & 0x0F) + 0x10 } else { low };
            let sum = u16::from(a & 0xF0) + u16::from(value & 0xF0) + u16::from(low);
            self.negative = sum & 0x80 != 0;
            self.overflow = (a ^ sum as u8) & (value ^ sum as u8) >= 0x80;
            self.carry = sum >= 0xA0;
            self.a = if self.carry { sum + 0x60 } else { sum } as u8;
        }
    }

    fn subtract(&mut self, value: u8) {
        let (a, borrow) = (i16::from(self.a), i16::from(!self.carry));
        self.add_binary(!value);
        if self.decimal {
            // All the flags stay those of the binary difference.
            let low = (a & 0x0F) - i16::from(value & 0x0F) - borrow;
            let low = if low < 0 { ((low - 6) & 0x0F) - 0x10 } else { low };
            let difference = (a & 0xF0) - i16::from(value & 0xF0) + low;
            self.a = if difference < 0 { difference - 0x60 } else { difference } as u8;
        }
    }

    /// Changes a byte of memory, or else the accumulator, together with the carry.
    fn modify(
        &mut self,
        bus: &mut Bus,
        target: Option<u16>,
        change: impl Fn(u8, u8) -> (u8, bool),
    ) {
        let value = target.map_or(self.a, |address| bus.read(address));
        let (result, carry) = change(value, self.carry.into());
        self.carry = carry;
        self.test(result);
        match target {
            Some(address) => {
                bus.dummy_write(address, value);
                bus.write(address, result);
            }
            None => self.a = result,
        }
    }

    /// Takes a branch if its condition holds, and gives the further cycles.
    fn branch(&mut self, opcode: u8, displacement: u8) -> u8 {
        let flag = [self.negative, self.overflow, self.carry, self.zero][usize::from(opcode >> 6)];
        if flag != (opcode & 0x20 != 0) {
            return 0;
        }
        let next = self.pc;
        self.pc = next.wrapping_add_signed((displacement as i8).into());
        1 + u8::from(crosses_page(next, self.pc))
    }

    fn call(&mut self, bus: &mut Bus, routine: u16) -> Flow {
        let return_address = std::mem::replace(&mut self.pc, routine);
        self.push_word(bus, return_address.wrapping_sub(1));
        Flow::Call { return_address: return_address.into() }
    }

    fn software_interrupt(&mut self, bus: &mut Bus) -> Result<(), Stop> {
        bus.require_vector(IRQ_VECTOR, little_endian, Exception::SoftwareInterrupt)?;
        self.pc = self.pc.wrapping_add(1);
        self.enter_handler(bus, IRQ_VECTOR, self.status() | BREAK_FLAG);
        Ok(())
    }

    fn enter_handler(&mut self, bus: &mut Bus, vector: u16, status: u8) {
        self.push_word(bus, self.pc);
        self.push(bus, status);
        self.interrupt_mask = true;
        self.pc = read_pointer(vector, bus);
    }

    fn return_from_interrupt(&mut self, bus: &mut Bus) -> Flow {
        self.pull_status(bus);
        self.pc = self.pull_word(bus);
        Flow::Return
    }

    fn push(&mut self, bus: &mut Bus, value: u8) {
        bus.write(STACK_PAGE + u16::from(self.s), value);
        self.s = self.s.wrapping_sub(1);
    }

    fn push_word(&mut self, bus: &mut Bus, value: u16) {
        for byte in value.to_be_bytes() {
            self.push(bus, byte);
        }
    }

    fn pull(&mut self, bus: &mut Bus) -> u8 {
        self.s = self.s.wrapping_add(1);
        bus.read(STACK_PAGE + u16::from(self.s))
    }

    fn pull_word(&mut self, bus: &mut Bus) -> u16 {
        u16::from_le_bytes([self.pull(bus), self.pull(bus)])
    }

    fn pull_accumulator(&mut self, bus: &mut Bus) {
        let value = self.pull(bus);
        self.a = self.test(value);
    }

    fn pull_status(&mut self, bus: &mut Bus) {
        let status = self.pull(bus);
        self.set_status(status);
    }
}

/// Reads a pointer as the 6502 does: both bytes come from the same page.
fn read_pointer(address: u16, bus: &mut Bus) -> u16 {
    let [low, page] = address.to_le_bytes();
    let second = u16::from_le_bytes([low.wrapping_add(1), page]);
    u16::from_le_bytes([bus.read(address), bus.read(second)])
}

fn little_endian(bytes: [u8; 2]) -> u32 {
    u16::from_le_bytes(bytes).into()
}

fn crosses_page(from: u16, to: u16) -> bool {
    from ^ to > 0xFF
}
