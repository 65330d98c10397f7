//! Machine instructions in a form common to the three CPUs, and what each reads and writes.

use std::ops::Range;

use crosspas_ir::{Fault, PlaceId};

use super::operand::{Byte, Location, Variable};
use super::register::{Lanes, Register};
use super::witness::Mark;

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

/// What a branch tests.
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
    /// `[2,s]`, or `(pointer,x)` on the 6502, where X is then 0.
    IndexedIndirect(Register, Location),
    /// `d,x`: an index register and an accumulator.
    Accumulated(Register, Register),
    /// `,x+` if the step is positive, `,-x` if it is negative.
    Stepped(Register, i8),
    Label(Label),
}

impl Argument {
    /// `,x`
    pub fn at(register: Register) -> Argument {
        Argument::Indexed(register, Location::number(0))
    }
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

    /// The label that this instruction is.
    pub fn placed_label(&self) -> Option<Label> {
        self.label().filter(|_| self.action == Action::Label)
    }

    /// The label that this instruction goes to.
    pub fn target(&self) -> Option<Label> {
        self.label().filter(|_| self.action != Action::Label)
    }

    /// Whether it returns and does nothing else.
    pub fn is_plain_return(&self) -> bool {
        self.code() == (Action::Return, None, Argument::None)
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
    pub fn pool_accesses(&self, effects: Effects) -> [Range<usize>; 2] {
        let span = |location: Location, size: usize, happens: bool| match location.pool_offset() {
            Some(offset) if happens => usize::from(offset)..usize::from(offset) + size,
            _ => 0..0,
        };
        match self.argument {
            Argument::Memory(location) => {
                let size = self.register.map_or(1, Register::size);
                [effects.reads_memory, effects.writes_memory].map(|does| span(location, size, does))
            }
            Argument::IndirectIndexed(at)
            | Argument::Indirect(at)
            | Argument::IndexedIndirect(_, at) => [span(at, 2, true), 0..0],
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
