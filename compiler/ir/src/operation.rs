//! The operations, and what each one means.

use crate::{Fault, FunctionId, GlobalId, Pointee, Range, Slot, Type, Value};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    // Constants belong to no block and may be used anywhere in their function.
    /// An integer or a fixed address, in the form that [`Type::unsigned`] gives. Nil is 0.
    Integer(i64),
    /// The IEEE bits of a real: the low 32 for an `F32`.
    Float(u64),
    /// The address of a global, plus a number of bytes.
    Global(GlobalId, i32),
    /// The address of a slot in this activation's frame, plus a number of bytes.
    Slot(Slot, i32),
    Function(FunctionId),
    /// Any value: what a variable holds before it is set.
    Undefined,

    /// A parameter of a block. Those of the entry block are the function's.
    Parameter,

    Unary(UnaryOp, Value),
    /// Both operands have the result's type, but a shift count is an `I8`. Integers wrap.
    Binary(BinaryOp, Value, Value),
    /// `Add`, `Subtract` or `Multiply` that fails with [`Fault::Overflow`] unless the
    /// mathematical result fits. On reals, `Divide` too, and [`Fault::RealOverflow`] unless
    /// the result is finite.
    Checked(BinaryOp, Signedness, Value, Value),
    /// 1 if the test holds, else 0, as an `I8`.
    Compare(Test),
    Convert(Conversion, Value),
    /// An address plus a number of bytes, which is an integer as wide as an address.
    /// Whatever is accessed through the result lies in the same variable as the base.
    Offset(Value, Value),

    /// Anything wider than a byte must be aligned as the target demands.
    Load {
        address: Value,
        access: Access,
    },
    Store {
        address: Value,
        value: Value,
        access: Access,
    },
    /// Copies `size` bytes between places that are the same or do not overlap. `size` is as wide
    /// as an address. `aligned` promises that both addresses have the target's alignment.
    Copy {
        to: Value,
        from: Value,
        size: Value,
        aligned: bool,
    },
    /// Sets `size` bytes to an `I8`.
    Fill {
        to: Value,
        byte: Value,
        size: Value,
        aligned: bool,
    },
    /// The arguments and the result match the callee's signature exactly.
    Call {
        callee: Callee,
        arguments: Vec<Value>,
    },

    /// Fails unless the test holds.
    Check(Test, Fault),
    /// Fails unless the value is in the range.
    CheckRange(Value, Range, Fault),
    /// A promise that the value is in the range whenever control gets here. It makes no code.
    Assume(Value, Range),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// Of an integer or a real.
    Negate,
    /// Inverts every bit of an integer.
    Not,
    /// Of a real.
    Absolute,
    /// Of a real.
    SquareRoot,
}

/// Dividing the most negative integer by -1 gives some value. Dividing by zero may stop the
/// program, so a division must never be moved above the test that guards it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// Of reals.
    Divide,
    /// Rounds towards zero.
    Quotient(Signedness),
    /// Has the sign of the dividend.
    Remainder(Signedness),
    /// ISO's `mod`: signed operands, a positive divisor, and a result that is never negative.
    Modulo,
    And,
    Or,
    Xor,
    /// Counts are unsigned. One as large as the width shifts every bit out.
    ShiftLeft,
    ShiftRight(Signedness),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signedness {
    Signed,
    Unsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    /// To a wider integer.
    Extend(Signedness),
    /// To a narrower integer.
    Truncate,
    /// From an integer of any width, rounding to nearest.
    ToFloat(Signedness),
    /// From a real to a signed integer, towards zero. Gives some value if that does not fit.
    ToInteger,
    /// Between `F32` and `F64`, rounding to nearest.
    Resize,
    /// The same bits: between an address and an integer of its width, or `F32` and `I32`.
    Reinterpret,
}

/// What a load or a store may overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// A variable or component used as its declared type. Two such accesses of different
    /// types never overlap, and two of one type are to the same place or apart.
    Typed,
    /// A field of a variant, a byte of a set, or memory seen through a cast.
    Untyped,
    /// Happens exactly once, and in order with other volatile accesses and with calls.
    /// [`Body::is_exact`](crate::Body::is_exact) says which instructions may make it.
    Volatile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Direct(FunctionId),
    Indirect(Value),
}

/// A comparison of two values of one type. Addresses are unsigned and reals are signed.
/// With a NaN, `NotEqual` holds and nothing else does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub condition: Condition,
    pub left: Value,
    pub right: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Equal,
    NotEqual,
    Less(Signedness),
    LessOrEqual(Signedness),
    Greater(Signedness),
    GreaterOrEqual(Signedness),
}

impl Signedness {
    /// The low bits of `number` as a value of type `ty`, read this way.
    pub fn read(self, ty: Type, number: i64) -> i64 {
        match self {
            Signedness::Signed => ty.signed(number),
            Signedness::Unsigned => ty.unsigned(number),
        }
    }

    /// Every value of type `ty`, read this way.
    pub fn all(self, ty: Type) -> Range {
        match self {
            Signedness::Signed => Range::all_signed(ty),
            Signedness::Unsigned => Range::all_unsigned(ty),
        }
    }
}

impl BinaryOp {
    /// The type of the right operand when the result has type `ty`.
    pub fn right_type(self, ty: Type) -> Type {
        if matches!(self, BinaryOp::ShiftLeft | BinaryOp::ShiftRight(_)) { Type::I8 } else { ty }
    }

    pub fn is_commutative(self) -> bool {
        use BinaryOp::*;
        matches!(self, Add | Multiply | And | Or | Xor)
    }
}

impl Condition {
    /// The condition that holds of integers and addresses when this one does not.
    pub fn negated(self) -> Condition {
        use Condition::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less(sign) => GreaterOrEqual(sign),
            LessOrEqual(sign) => Greater(sign),
            Greater(sign) => LessOrEqual(sign),
            GreaterOrEqual(sign) => Less(sign),
        }
    }

    /// The same condition with its operands exchanged.
    pub fn swapped(self) -> Condition {
        use Condition::*;
        match self {
            Equal | NotEqual => self,
            Less(sign) => Greater(sign),
            LessOrEqual(sign) => GreaterOrEqual(sign),
            Greater(sign) => Less(sign),
            GreaterOrEqual(sign) => LessOrEqual(sign),
        }
    }

    pub fn signedness(self) -> Option<Signedness> {
        use Condition::*;
        match self {
            Equal | NotEqual => None,
            Less(sign) | LessOrEqual(sign) | Greater(sign) | GreaterOrEqual(sign) => Some(sign),
        }
    }

    pub fn with_signedness(self, sign: Signedness) -> Condition {
        use Condition::*;
        match self {
            Equal | NotEqual => self,
            Less(_) => Less(sign),
            LessOrEqual(_) => LessOrEqual(sign),
            Greater(_) => Greater(sign),
            GreaterOrEqual(_) => GreaterOrEqual(sign),
        }
    }

    /// Whether the condition holds of two numbers that have been read with its signedness.
    pub fn holds<Number: PartialOrd>(self, left: Number, right: Number) -> bool {
        match self {
            Condition::Equal => left == right,
            Condition::NotEqual => left != right,
            Condition::Less(_) => left < right,
            Condition::LessOrEqual(_) => left <= right,
            Condition::Greater(_) => left > right,
            Condition::GreaterOrEqual(_) => left >= right,
        }
    }
}

impl Test {
    pub fn new(condition: Condition, left: Value, right: Value) -> Test {
        Test { condition, left, right }
    }

    /// Not for reals: see [`Condition::negated`].
    pub fn negated(self) -> Test {
        Test { condition: self.condition.negated(), ..self }
    }

    pub fn swapped(self) -> Test {
        Test::new(self.condition.swapped(), self.right, self.left)
    }
}

/// Applies `$visit` to a reference to each operand, whether `$op` is shared or mutable.
macro_rules! visit_operands {
    ($op:expr, $visit:ident) => {
        match $op {
            Op::Integer(_) | Op::Float(_) | Op::Global(..) | Op::Slot(..) => {}
            Op::Function(_) | Op::Undefined | Op::Parameter => {}
            Op::Unary(_, value)
            | Op::Convert(_, value)
            | Op::Load { address: value, .. }
            | Op::CheckRange(value, ..)
            | Op::Assume(value, _) => $visit(value),
            Op::Binary(_, left, right)
            | Op::Checked(_, _, left, right)
            | Op::Offset(left, right)
            | Op::Store { address: left, value: right, .. }
            | Op::Compare(Test { left, right, .. })
            | Op::Check(Test { left, right, .. }, _) => {
                $visit(left);
                $visit(right);
            }
            Op::Copy { to, from: source, size, .. } | Op::Fill { to, byte: source, size, .. } => {
                $visit(to);
                $visit(source);
                $visit(size);
            }
            Op::Call { callee, arguments } => {
                if let Callee::Indirect(address) = callee {
                    $visit(address);
                }
                for argument in arguments {
                    $visit(argument);
                }
            }
        }
    };
}

impl From<Pointee> for Op {
    fn from(pointee: Pointee) -> Op {
        match pointee {
            Pointee::Global(id, offset) => Op::Global(id, offset),
            Pointee::Function(id) => Op::Function(id),
        }
    }
}

impl Op {
    /// The global or function that the operation itself names: as an address or as its callee.
    pub fn symbol(&self) -> Option<Pointee> {
        match *self {
            Op::Global(id, offset) => Some(Pointee::Global(id, offset)),
            Op::Function(id) | Op::Call { callee: Callee::Direct(id), .. } => {
                Some(Pointee::Function(id))
            }
            _ => None,
        }
    }

    /// The operand of a check that its subject describes.
    pub fn checked_operand(&self) -> Option<Value> {
        match *self {
            Op::Check(Test { left, .. }, _) | Op::CheckRange(left, ..) => Some(left),
            _ => None,
        }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        let mut visit = |operand: &Value| visit(*operand);
        visit_operands!(self, visit)
    }

    pub fn map_operands(&mut self, mut replace: impl FnMut(Value) -> Value) {
        let mut visit = |operand: &mut Value| *operand = replace(*operand);
        visit_operands!(self, visit)
    }

    pub fn is_constant(&self) -> bool {
        use Op::*;
        matches!(self, Integer(_) | Float(_) | Global(..) | Slot(..) | Function(_) | Undefined)
    }

    /// Whether the result depends on the operands alone, and nothing else happens.
    pub fn is_pure(&self) -> bool {
        use Op::*;
        self.is_constant()
            || matches!(self, Unary(..) | Binary(..) | Compare(_) | Convert(..) | Offset(..))
    }

    pub fn is_volatile(&self) -> bool {
        matches!(
            self,
            Op::Load { access: Access::Volatile, .. } | Op::Store { access: Access::Volatile, .. }
        )
    }

    /// Whether the operation matters even if its result is not used.
    pub fn has_effect(&self) -> bool {
        match self {
            Op::Load { access, .. } => *access == Access::Volatile,
            Op::Parameter => false,
            _ => !self.is_pure(),
        }
    }
}
