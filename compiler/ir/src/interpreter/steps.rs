//! A function as a flat list of steps on numbered registers, which is quick to run.

use crate::evaluate::Bits;
use crate::{
    Access, BinaryOp, Block, Condition, Conversion, Fault, FunctionId, Range, Signature,
    Signedness, Slot, Table, Type, UnaryOp, Value,
};

pub(super) type Register = u32;

/// The number of a step.
pub(super) type Label = u32;

/// A decoded function. Its registers hold first the constants, then the other values.
pub(super) struct Code {
    pub function: FunctionId,
    pub steps: Vec<Step>,
    /// For each step, its block and its operation; None stands for the terminator.
    pub origins: Vec<(Block, Option<Value>)>,
    /// The first registers. Those in `slots` hold offsets, to which a call adds its frame.
    pub constants: Vec<Bits>,
    pub slots: Vec<(Register, Slot)>,
    pub parameters: Vec<Register>,
    pub register_count: usize,
    /// Where each slot lies in the frame.
    pub slot_offsets: Table<Slot, Bits>,
    pub frame_size: Bits,
}

#[derive(Clone, Copy)]
pub(super) struct Comparison {
    pub condition: Condition,
    pub ty: Type,
    pub left: Register,
    pub right: Register,
}

/// What a load or a store moves.
#[derive(Clone, Copy)]
pub(super) struct Scalar {
    pub ty: Type,
    pub size: u8,
    pub access: Access,
}

pub(super) struct Call {
    pub result: Register,
    pub arguments: Vec<Register>,
}

/// Where a step has a result, its register comes first.
pub(super) enum Step {
    Move(Register, Register),
    /// Integer addition, which is most of all arithmetic, with the mask of its type.
    Add(Register, Register, Register, Bits),
    /// The same for an address, which keeps its origin.
    Offset(Register, Register, Register, Bits),
    /// An address as an integer.
    Expose(Register, Register),
    Unary(Register, UnaryOp, Type, Register),
    Binary(Register, BinaryOp, Type, Register, Register),
    Checked(Register, BinaryOp, Signedness, Type, Register, Register),
    Compare(Register, Comparison),
    Convert(Register, Conversion, Type, Type, Register),
    Load {
        value: Register,
        address: Register,
        scalar: Scalar,
    },
    Store {
        value: Register,
        address: Register,
        scalar: Scalar,
    },
    Copy {
        to: Register,
        from: Register,
        size: Register,
        aligned: bool,
    },
    Fill {
        to: Register,
        byte: Register,
        size: Register,
        aligned: bool,
    },
    Call(FunctionId, Box<Call>),
    CallIndirect(Register, Box<Call>, Box<Signature>),
    Check(Comparison, Fault),
    /// With no fault, the range is a fact that the IR states.
    CheckRange(Register, Type, Range, Option<Fault>),
    Jump(Label),
    Branch(Comparison, Label, Label),
    /// The last label is the default.
    Switch(Register, Type, Box<(Vec<Range>, Vec<Label>)>),
    Table(Register, Box<[Label]>),
    Return(Option<Register>),
    Fail(Fault),
    Unreachable,
}
