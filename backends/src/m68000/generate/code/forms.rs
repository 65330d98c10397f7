//! Which kinds of operand each instruction takes.

use super::{Class, Extension, Instruction, Op, Operand, Overflow, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    None,
    Immediate,
    Data,
    Address,
    /// The low word of a long word in an address register, so without its sign extended.
    HalfAddress,
    Memory,
}

impl From<Class> for Kind {
    fn from(class: Class) -> Kind {
        match class {
            Class::Data => Kind::Data,
            Class::Address => Kind::Address,
            Class::Memory => Kind::Memory,
        }
    }
}

impl Kind {
    /// The kind of an operand whose registers have been allocated.
    pub fn of(operand: &Operand) -> Kind {
        match operand {
            Operand::None => Kind::None,
            Operand::Register(register) => register.class().into(),
            Operand::Immediate(_) => Kind::Immediate,
            Operand::Memory(_) => Kind::Memory,
        }
    }

    pub fn is_address(self) -> bool {
        matches!(self, Kind::Address | Kind::HalfAddress)
    }
}

impl Instruction {
    /// Whether the CPU has this instruction for operands of these kinds.
    pub fn accepts(&self, source: Kind, destination: Kind) -> bool {
        use Kind::*;
        if source.is_address() && self.source_size() == Size::Byte
            || destination.is_address() && self.size == Size::Byte
        {
            return false;
        }
        let simple_source = matches!(source, Data | Immediate);
        match (self.op, destination) {
            (Op::Undefined | Op::Move, _) | (_, None) => true,
            (Op::Parameter(_), _) => destination != Memory,
            (Op::Dispatch, _) => destination == Address && source != Memory,
            (Op::LoadAddress | Op::Advance | Op::Retreat, _) => destination == Address,
            (Op::Extend(extension, from), Address) => {
                extension != Extension::Zero && from == Size::Word
            }
            (Op::Add(overflow) | Op::Subtract(overflow), Address) => match overflow {
                Overflow::Wraps => self.size == Size::Long,
                Overflow::Never => true,
                Overflow::Tested => false,
            },
            (Op::Compare, Address) => true,
            (Op::Compare, Memory) => source == Immediate,
            (Op::Extend(..) | Op::Add(_) | Op::Subtract(_) | Op::Compare, Data) => true,
            (Op::Xor | Op::Shift(_) | Op::TestBit, Data) => simple_source,
            (_, Data) => !source.is_address(),
            (Op::Add(_) | Op::Subtract(_) | Op::And | Op::Or | Op::Xor, Memory) => simple_source,
            (Op::Negate | Op::Not | Op::Set(_), Memory) => true,
            (Op::Shift(_), Memory) => self.size == Size::Word && self.source.number() == Some(1),
            (Op::TestBit, Memory) => self.size == Size::Byte && simple_source,
            _ => false,
        }
    }

    /// Whether this is a comparison that the CPU has with its operands exchanged.
    pub fn accepts_swapped(&self, source: Kind, destination: Kind) -> bool {
        self.op == Op::Compare && self.accepts(destination, source)
    }
}

/// Exchanges the operands of the comparison that `pair` starts with, and adjusts the test after it.
/// There is none if its outcome has turned out not to be needed.
pub fn swap_comparison(pair: &mut [Instruction]) {
    let compare = &mut pair[0];
    std::mem::swap(&mut compare.source, &mut compare.destination);
    if let Some(condition) = pair.get_mut(1).and_then(|test| test.op.condition_mut()) {
        *condition = condition.swapped();
    }
}
