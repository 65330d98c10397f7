//! Machine instructions in a form common to the three CPUs, and what each reads and writes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crosspas_ir::{Fault, PlaceId};

use super::operand::{Byte, Location, Variable};
use super::witness::Mark;

/// How many bytes of register can hold a value.
pub const LANES: usize = 8;

/// A set of register bytes and flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lanes(u16);

impl Lanes {
    pub const NONE: Lanes = Lanes(0);
    pub const STACK: Lanes = Lanes(1 << 8);
    pub const CARRY: Lanes = Lanes(1 << 9);
    pub const ZERO: Lanes = Lanes(1 << 10);
    pub const NEGATIVE: Lanes = Lanes(1 << 11);
    pub const OVERFLOW: Lanes = Lanes(1 << 12);
    pub const FLAGS: Lanes = Lanes(0xF << 9);
    /// Everything that a routine may change.
    pub const ALL: Lanes = Lanes(0xFF | Lanes::FLAGS.0);

    pub fn meets(self, other: Lanes) -> bool {
        self.0 & other.0 != 0
    }

    /// How many bytes of register are in the set.
    pub fn bytes(self) -> i32 {
        (self.0 & 0xFF).count_ones() as i32
    }

    pub fn has_lane(self, lane: usize) -> bool {
        self.0 & 1 << lane != 0
    }
}

impl BitOr for Lanes {
    type Output = Lanes;

    fn bitor(self, other: Lanes) -> Lanes {
        Lanes(self.0 | other.0)
    }
}

impl BitOrAssign for Lanes {
    fn bitor_assign(&mut self, other: Lanes) {
        self.0 |= other.0;
    }
}

impl BitAnd for Lanes {
    type Output = Lanes;

    fn bitand(self, other: Lanes) -> Lanes {
        Lanes(self.0 & other.0)
    }
}

impl Sub for Lanes {
    type Output = Lanes;

    fn sub(self, other: Lanes) -> Lanes {
        Lanes(self.0 & !other.0)
    }
}

/// `IndexX` and `IndexY` are the 6502's byte registers; `X` and `Y` are Motorola's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Register {
    A,
    B,
    D,
    X,
    Y,
    U,
    S,
    IndexX,
    IndexY,
}

impl Register {
    /// The register's bytes, least significant first.
    pub fn lane_numbers(self) -> &'static [usize] {
        match self {
            Register::A => &[0],
            Register::B => &[1],
            Register::D => &[1, 0],
            Register::X => &[2, 3],
            Register::Y => &[4, 5],
            Register::U => &[6, 7],
            Register::S => &[],
            Register::IndexX => &[2],
            Register::IndexY => &[4],
        }
    }

    pub fn lanes(self) -> Lanes {
        Lanes(match self {
            Register::A => 0x01,
            Register::B => 0x02,
            Register::D => 0x03,
            Register::X => 0x0C,
            Register::Y => 0x30,
            Register::U => 0xC0,
            Register::S => Lanes::STACK.0,
            Register::IndexX => 0x04,
            Register::IndexY => 0x10,
        })
    }

    pub fn size(self) -> usize {
        if self == Register::S { 2 } else { self.lane_numbers().len() }
    }

    pub fn name(self) -> &'static str {
        match self {
            Register::A => "a",
            Register::B => "b",
            Register::D => "d",
            Register::X | Register::IndexX => "x",
            Register::Y | Register::IndexY => "y",
            Register::U => "u",
            Register::S => "s",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// From a register, this is a transfer.
    Load,
    Store,
    LoadAddress,
    Add,
    AddWithCarry,
    Subtract,
    SubtractWithCarry,
    And,
    Or,
    Xor,
    Compare,
    // These work on the register if there is one, else on memory.
    Increment,
    Decrement,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    RotateLeft,
    RotateRight,
    Negate,
    Complement,
    Clear,
    Test,

    Multiply,
    ExtendSign,
    SetCarry,
    ClearCarry,
    Push,
    Pull,
    Branch(Flag),
    Jump,
    /// An indirect jump to an entry of this table.
    Dispatch(u32),
    /// A call that changes these registers.
    Call(Lanes),
    TailCall,
    Fail(Fault),
    Return,

    // These make no code.
    Label,
    /// The next call or return reads this register or byte.
    Use,
    /// The call before wrote this byte.
    Define,
    /// Control never gets here.
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flag {
    Equal,
    NotEqual,
    CarryClear,
    CarrySet,
    Plus,
    Minus,
    OverflowClear,
    OverflowSet,
    Higher,
    LowerOrSame,
    Less,
    GreaterOrEqual,
    Greater,
    LessOrEqual,
}

impl Flag {
    /// The opposite condition, the end of the mnemonic, and the flags that are read.
    fn facts(self) -> (Flag, &'static str, Lanes) {
        let signed = Lanes::NEGATIVE | Lanes::OVERFLOW;
        match self {
            Flag::Equal => (Flag::NotEqual, "eq", Lanes::ZERO),
            Flag::NotEqual => (Flag::Equal, "ne", Lanes::ZERO),
            Flag::CarryClear => (Flag::CarrySet, "cc", Lanes::CARRY),
            Flag::CarrySet => (Flag::CarryClear, "cs", Lanes::CARRY),
            Flag::Plus => (Flag::Minus, "pl", Lanes::NEGATIVE),
            Flag::Minus => (Flag::Plus, "mi", Lanes::NEGATIVE),
            Flag::OverflowClear => (Flag::OverflowSet, "vc", Lanes::OVERFLOW),
            Flag::OverflowSet => (Flag::OverflowClear, "vs", Lanes::OVERFLOW),
            Flag::Higher => (Flag::LowerOrSame, "hi", Lanes::CARRY | Lanes::ZERO),
            Flag::LowerOrSame => (Flag::Higher, "ls", Lanes::CARRY | Lanes::ZERO),
            Flag::Less => (Flag::GreaterOrEqual, "lt", signed),
            Flag::GreaterOrEqual => (Flag::Less, "ge", signed),
            Flag::Greater => (Flag::LessOrEqual, "gt", signed | Lanes::ZERO),
            Flag::LessOrEqual => (Flag::Greater, "le", signed | Lanes::ZERO),
        }
    }

    pub fn opposite(self) -> Flag {
        self.facts().0
    }

    pub fn suffix(self) -> &'static str {
        self.facts().1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    None,
    Register(Register),
    /// What the 6809 pushes or pulls; with `true`, the program counter too.
    Registers(Lanes, bool),
    Immediate(Byte),
    ImmediateWord(Location),
    Memory(Location),
    /// `table,x`
    Indexed(Register, Location),
    /// `(pointer),y` on the 6502.
    IndirectIndexed(Location),
    /// `[pointer]`, or `(pointer)` on the 6502.
    Indirect(Location),
    /// `[2,s]`
    IndexedIndirect(Register, Location),
    /// `d,x`: an index register and an accumulator.
    Accumulated(Register, Register),
    /// `,x+` if the step is positive, `,-x` if it is negative.
    Stepped(Register, i8),
    Label(Label),
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub action: Action,
    pub register: Option<Register>,
    pub argument: Argument,
    pub volatile: bool,
    pub place: Option<PlaceId>,
    /// The variable whose home the argument is in.
    pub variable: Option<Variable>,
    pub mark: Option<Mark>,
}

#[derive(Clone, Copy, Debug)]
pub struct Effects {
    pub reads: Lanes,
    pub writes: Lanes,
    pub reads_memory: bool,
    pub writes_memory: bool,
}

impl Instruction {
    pub fn new(action: Action, register: Option<Register>, argument: Argument) -> Instruction {
        Instruction {
            action,
            register,
            argument,
            volatile: false,
            place: None,
            variable: None,
            mark: None,
        }
    }

    pub fn with_label(action: Action, label: Label) -> Instruction {
        Instruction::new(action, None, Argument::Label(label))
    }

    /// The label that this instruction is, or goes to.
    pub fn label(&self) -> Option<Label> {
        match self.argument {
            Argument::Label(label) => Some(label),
            _ => None,
        }
    }

    /// All that decides the machine code.
    pub fn code(&self) -> (Action, Option<Register>, Argument) {
        (self.action, self.register, self.argument)
    }

    pub fn makes_code(&self) -> bool {
        !matches!(self.action, Action::Label | Action::Use | Action::Define | Action::Stop)
    }

    pub fn falls_through(&self) -> bool {
        use Action::*;
        !matches!(self.action, Jump | Dispatch(_) | TailCall | Fail(_) | Return | Stop)
    }

    /// Whether control may go, or come from, anywhere but the next instruction.
    pub fn is_control(&self) -> bool {
        !self.falls_through()
            || matches!(self.action, Action::Branch(_) | Action::Call(_) | Action::Label)
    }

    /// The bytes of the pool that the instruction reads, and those that it writes.
    pub fn pool_accesses(&self, effects: Effects) -> [std::ops::Range<usize>; 2] {
        let span = |location: Location, size: usize, happens: bool| match location.pool_offset() {
            Some(offset) if happens => usize::from(offset)..usize::from(offset) + size,
            _ => 0..0,
        };
        match self.argument {
            Argument::Memory(location) => {
                let size = self.register.map_or(1, Register::size);
                [effects.reads_memory, effects.writes_memory].map(|does| span(location, size, does))
            }
            Argument::IndirectIndexed(at) | Argument::Indirect(at) => [span(at, 2, true), 0..0],
            _ => [0..0, 0..0],
        }
    }

    /// The effects, given the flags that the CPU's form of the instruction writes.
    pub fn effects(&self, flags: Lanes) -> Effects {
        use Action::*;
        let own = self.register.map_or(Lanes::NONE, Register::lanes);
        let none = Lanes::NONE;
        let (reads, writes) = match self.action {
            Load | LoadAddress | Clear => (none, own),
            Store | Compare | Test | Use => (own, none),
            AddWithCarry | SubtractWithCarry | RotateLeft | RotateRight => {
                (own | Lanes::CARRY, own)
            }
            Multiply => (Register::D.lanes(), Register::D.lanes()),
            ExtendSign => (Register::B.lanes(), Register::A.lanes()),
            Push => (own, Lanes::STACK),
            Pull => (none, own | Lanes::STACK),
            Branch(flag) => (flag.facts().2, none),
            Call(changed) => (none, changed),
            _ => (own, own),
        };
        let (argument_reads, argument_writes) = match self.argument {
            Argument::Register(base) | Argument::Indexed(base, _) => (base.lanes(), none),
            Argument::IndexedIndirect(base, _) => (base.lanes(), none),
            Argument::IndirectIndexed(_) => (Register::IndexY.lanes(), none),
            Argument::Accumulated(base, offset) => (base.lanes() | offset.lanes(), none),
            Argument::Stepped(base, _) => (base.lanes(), base.lanes()),
            Argument::Registers(lanes, _) if self.action == Push => (lanes, none),
            Argument::Registers(lanes, _) => (none, lanes),
            _ => (none, none),
        };
        let touches = self.addresses_memory() && self.action != LoadAddress && !self.is_control();
        let only_reads = self.register.is_some() || matches!(self.action, Test | Use);
        let only_writes = matches!(self.action, Store | Clear | Define);
        Effects {
            reads: reads | argument_reads,
            writes: writes | argument_writes | flags,
            reads_memory: touches && !only_writes,
            writes_memory: touches && (only_writes || !only_reads),
        }
    }

    fn addresses_memory(&self) -> bool {
        use Argument::*;
        !matches!(
            self.argument,
            None | Register(_) | Registers(..) | Immediate(_) | ImmediateWord(_) | Label(_)
        )
    }
}
