//! Tests of the condition codes.

use crosspas_ir::{self as ir, Signedness};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    GreaterOrEqual,
    Greater,
    LessOrEqual,
    /// Carry set.
    Lower,
    HigherOrSame,
    Higher,
    LowerOrSame,
    Minus,
    Plus,
    Overflow,
    NoOverflow,
}

use Condition::*;

impl Condition {
    pub fn negated(self) -> Condition {
        const PAIRS: [[Condition; 2]; 7] = [
            [Equal, NotEqual],
            [Less, GreaterOrEqual],
            [Greater, LessOrEqual],
            [Lower, HigherOrSame],
            [Higher, LowerOrSame],
            [Minus, Plus],
            [Overflow, NoOverflow],
        ];
        PAIRS[self as usize / 2][1 - self as usize % 2]
    }

    /// The same relation when the operands of the comparison are exchanged.
    pub fn swapped(self) -> Condition {
        match self {
            Equal | NotEqual => self,
            Less => Greater,
            Greater => Less,
            LessOrEqual => GreaterOrEqual,
            GreaterOrEqual => LessOrEqual,
            Lower => Higher,
            Higher => Lower,
            LowerOrSame => HigherOrSame,
            HigherOrSame => LowerOrSame,
            Minus | Plus | Overflow | NoOverflow => unreachable!("{self:?} follows no comparison"),
        }
    }

    pub fn suffix(self) -> &'static str {
        ["eq", "ne", "lt", "ge", "gt", "le", "cs", "cc", "hi", "ls", "mi", "pl", "vs", "vc"]
            [self as usize]
    }
}

impl From<ir::Condition> for Condition {
    fn from(condition: ir::Condition) -> Condition {
        use Signedness::*;
        match condition {
            ir::Condition::Equal => Equal,
            ir::Condition::NotEqual => NotEqual,
            ir::Condition::Less(Signed) => Less,
            ir::Condition::Less(Unsigned) => Lower,
            ir::Condition::LessOrEqual(Signed) => LessOrEqual,
            ir::Condition::LessOrEqual(Unsigned) => LowerOrSame,
            ir::Condition::Greater(Signed) => Greater,
            ir::Condition::Greater(Unsigned) => Higher,
            ir::Condition::GreaterOrEqual(Signed) => GreaterOrEqual,
            ir::Condition::GreaterOrEqual(Unsigned) => HigherOrSame,
        }
    }
}
