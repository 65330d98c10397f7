//! Operands as lists of bytes, so that widening, narrowing and shifting by whole bytes are free.

use arrayvec::ArrayVec;
use crosspas_ir::{FunctionId, GlobalId, Slot, id};

use super::primitive::Primitive;

id!(pub Variable);
id!(pub AddressId);

/// The first bytes of the pool, which hold nothing from one step to the next but what the step
/// before put there for this one.
pub const TEMPORARY_BYTES: u16 = 8;
/// A word that a pattern may use within one step.
pub const TEMPORARY: Location = Location::new(Area::Pool, 0);
/// The first of three words where pointers are put to be in page zero.
pub const SPARE_POINTER: Location = Location::new(Area::Pool, 2);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    /// A variable that has no home yet.
    Variable(Variable),
    /// The homes of variables. All routines share it, and it starts in page zero.
    Pool,
    /// Where the assembly primitives take their operands.
    Scratch,
    /// The part of the hardware stack that keeps variables during a call that may re-enter.
    Saves,
    /// The slots of a routine that can be re-entered.
    Frame,
    /// A slot of a routine that cannot.
    Static(Slot),
    Global(GlobalId),
    Function(FunctionId),
    /// One of the routine's jump tables.
    Table(u32),
    /// A run of instructions that routines share.
    Fragment(u32),
    Symbol(Symbol),
    /// A plain number.
    Fixed,
}

/// What the linker, the start-up code and the assembly primitives define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    StackTop,
    StackLimit,
    /// The 6502's pointer to its software stack, in page zero.
    FramePointer,
    /// Jumps to the address in the spare pointer.
    CallThroughPointer,
    Primitive(Primitive),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub area: Area,
    pub offset: i32,
}

impl Location {
    pub const fn new(area: Area, offset: i32) -> Location {
        Location { area, offset }
    }

    pub const fn number(number: i32) -> Location {
        Location::new(Area::Fixed, number)
    }

    /// A number as the 16-bit address or offset that it wraps to.
    pub fn word(number: i32) -> Location {
        Location::number(0).plus(number)
    }

    pub const fn symbol(symbol: Symbol) -> Location {
        Location::new(Area::Symbol(symbol), 0)
    }

    /// Addresses wrap at 16 bits.
    pub fn plus(self, bytes: i32) -> Location {
        Location::new(self.area, i32::from(self.offset.wrapping_add(bytes) as i16))
    }

    pub fn pool_offset(self) -> Option<u16> {
        (self.area == Area::Pool).then_some(self.offset as u16)
    }

    /// The address itself, as an operand.
    pub fn address(self) -> Operand {
        match self.area {
            Area::Fixed => number(self.offset.into(), 2),
            _ => Operand::from_iter([Byte::Low(self), Byte::High(self)]),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Byte {
    Number(u8),
    /// The low half of an address that the linker knows.
    Low(Location),
    High(Location),
    Memory(Location),
    /// The memory this many bytes past a computed address.
    Through(AddressId, u8),
}

pub const ZERO: Byte = Byte::Number(0);

impl Byte {
    pub fn in_pool(offset: u16) -> Byte {
        Byte::Memory(Location::new(Area::Pool, offset.into()))
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Byte::Number(_) | Byte::Low(_) | Byte::High(_))
    }

    pub fn variable(self) -> Option<Variable> {
        match self {
            Byte::Memory(Location { area: Area::Variable(variable), .. }) => Some(variable),
            _ => None,
        }
    }

    pub fn pool_offset(self) -> Option<u16> {
        match self {
            Byte::Memory(location) => location.pool_offset(),
            _ => None,
        }
    }

    /// The byte of memory after this one.
    pub fn next(self) -> Option<Byte> {
        match self {
            Byte::Memory(location) => Some(Byte::Memory(location.plus(1))),
            Byte::Through(address, offset) => Some(Byte::Through(address, offset + 1)),
            _ => None,
        }
    }
}

pub fn distinct_variables(bytes: impl Iterator<Item = Byte>) -> Vec<Variable> {
    let mut variables = Vec::new();
    for variable in bytes.filter_map(Byte::variable) {
        if !variables.contains(&variable) {
            variables.push(variable);
        }
    }
    variables
}

/// The bytes of a value, least significant first.
pub type Operand = ArrayVec<Byte, 4>;

pub fn operand(bytes: &[Byte]) -> Operand {
    bytes.iter().copied().collect()
}

pub fn number(number: i64, size: usize) -> Operand {
    (0..size).map(|index| Byte::Number((number >> (8 * index)) as u8)).collect()
}

/// The unsigned value of an operand that is a plain number.
pub fn as_number(bytes: &[Byte]) -> Option<i64> {
    bytes.iter().rev().try_fold(0, |high, byte| match byte {
        Byte::Number(low) => Some(high << 8 | i64::from(*low)),
        _ => None,
    })
}

/// The number or address that a constant word stands for.
pub fn as_constant_word(bytes: &[Byte]) -> Option<Location> {
    match *bytes {
        [Byte::Low(low), Byte::High(high)] if low == high => Some(low),
        [_, _] => as_number(bytes).map(|number| Location::word(number as i32)),
        _ => None,
    }
}

/// Cuts an operand to `size` bytes, or pads it with zeros.
pub fn resized(bytes: &[Byte], size: usize) -> Operand {
    (0..size).map(|index| bytes.get(index).copied().unwrap_or(ZERO)).collect()
}

/// The operand without the zeros at its top. One byte always remains.
pub fn trimmed(bytes: &[Byte]) -> &[Byte] {
    &bytes[..bytes.iter().rposition(|&byte| byte != ZERO).map_or(1, |top| top + 1)]
}

/// A computed address: the sum of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    /// A whole word of memory that is not itself reached through an address.
    pub pointer: Option<[Byte; 2]>,
    pub index: Option<Byte>,
    pub displacement: Location,
    /// Whether the 6502 must make no dummy read on the way to it.
    pub exact: bool,
}

impl Address {
    pub fn new(pointer: Option<[Byte; 2]>, index: Option<Byte>, displacement: Location) -> Address {
        Address { pointer, index, displacement, exact: false }
    }

    pub fn parts(&self) -> impl Iterator<Item = Byte> {
        self.pointer.into_iter().flatten().chain(self.index)
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Byte> {
        self.pointer.iter_mut().flatten().chain(&mut self.index)
    }
}
