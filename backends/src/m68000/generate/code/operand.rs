//! Operands: the 68000's addressing modes, with symbols and frame areas still unresolved.

use crosspas_ir::{FunctionId, GlobalId, Slot};

use super::{Register, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    None,
    Register(Register),
    Immediate(Constant),
    Memory(Address),
}

/// A number, or the address of a symbol plus a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Constant {
    pub symbol: Option<Symbol>,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Global(GlobalId),
    Function(FunctionId),
    Helper(Helper),
    StackLimit,
}

/// The routines in `rtlib/cpu/68000`. They follow the standard convention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Helper {
    Multiply,
    DivideSigned,
    DivideUnsigned,
    Copy,
    Fill,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub base: Base,
    pub index: Option<(Register, Size)>,
    pub displacement: Constant,
    pub volatile: bool,
    /// Whether it may be a chip's register, which must see the high word of a long word first.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Absolute,
    /// A word can be a base, because an address register always holds it with its sign extended.
    Register(Register, Size),
    PostIncrement(Register),
    PreDecrement(Register),
    Frame(Area),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    /// The arguments that the caller left on the stack.
    Incoming,
    Slot(Slot),
    /// The arguments that this routine leaves on the stack for those it calls.
    Outgoing,
}

impl Helper {
    pub fn name(self) -> &'static str {
        match self {
            Helper::Multiply => "__multiply32",
            Helper::DivideSigned => "__divide_signed32",
            Helper::DivideUnsigned => "__divide_unsigned32",
            Helper::Copy => "__copy",
            Helper::Fill => "__fill",
        }
    }
}

impl Constant {
    pub fn number(offset: i32) -> Constant {
        Constant { symbol: None, offset }
    }

    pub fn as_number(self) -> Option<i32> {
        self.symbol.is_none().then_some(self.offset)
    }

    pub fn plus(self, bytes: i32) -> Constant {
        Constant { offset: self.offset.wrapping_add(bytes), ..self }
    }
}

impl From<Symbol> for Constant {
    fn from(symbol: Symbol) -> Constant {
        Constant { symbol: Some(symbol), offset: 0 }
    }
}

impl Address {
    pub const fn new(base: Base, displacement: Constant) -> Address {
        Address { base, index: None, displacement, volatile: false, exact: false }
    }

    /// A number of bytes on from a pointer.
    pub fn at(pointer: Register, bytes: i32) -> Address {
        Address::new(Base::Register(pointer, Size::Long), Constant::number(bytes))
    }

    pub fn of(symbol: Symbol) -> Address {
        Address::new(Base::Absolute, symbol.into())
    }

    pub fn frame(area: Area, bytes: i32) -> Address {
        Address::new(Base::Frame(area), Constant::number(bytes))
    }

    /// Whether an access does anything but read or write ordinary memory.
    pub fn has_effect(&self) -> bool {
        self.volatile || matches!(self.base, Base::PostIncrement(_) | Base::PreDecrement(_))
    }
}

impl Operand {
    pub const PUSH: Operand = Operand::stepping(Base::PreDecrement(Register::STACK));
    pub const POP: Operand = Operand::stepping(Base::PostIncrement(Register::STACK));

    const fn stepping(base: Base) -> Operand {
        let displacement = Constant { symbol: None, offset: 0 };
        Operand::Memory(Address::new(base, displacement))
    }

    pub fn register(self) -> Option<Register> {
        match self {
            Operand::Register(register) => Some(register),
            _ => None,
        }
    }

    pub fn number(self) -> Option<i32> {
        match self {
            Operand::Immediate(constant) => constant.as_number(),
            _ => None,
        }
    }

    pub fn address(&self) -> Option<&Address> {
        match self {
            Operand::Memory(address) => Some(address),
            _ => None,
        }
    }

    pub fn has_effect(&self) -> bool {
        self.address().is_some_and(Address::has_effect)
    }

    /// Whether the operand is this register, or an address made from it.
    pub fn mentions(&self, register: Register) -> bool {
        let Operand::Memory(address) = self else { return self.register() == Some(register) };
        let in_base = match address.base {
            Base::Register(base, _) | Base::PostIncrement(base) | Base::PreDecrement(base) => {
                base == register
            }
            Base::Absolute | Base::Frame(_) => false,
        };
        in_base || address.index.is_some_and(|(index, _)| index == register)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl From<Constant> for Operand {
    fn from(constant: Constant) -> Operand {
        Operand::Immediate(constant)
    }
}

impl From<i32> for Operand {
    fn from(number: i32) -> Operand {
        Constant::number(number).into()
    }
}

impl From<Address> for Operand {
    fn from(address: Address) -> Operand {
        Operand::Memory(address)
    }
}
