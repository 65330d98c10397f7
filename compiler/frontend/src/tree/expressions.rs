//! Checked expressions.
//!
//! The checker rewrites what it can in terms of the rest, so `ord`, `chr`, `succ`, `pred`, `odd`,
//! `lo`, `hi` and `sizeof` have no node.

use std::rc::Rc;

use super::{Call, FieldId, LibraryCall, RoutineId, SET_MEMBERS, Tree, TypeId, VariableId};
use crate::Span;

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: TypeId,
    pub span: Span,
}

/// `Variable`, `Index`, `Field`, `Dereference`, `Memory` and `Buffer` are places: they denote
/// storage, and stand for its contents where a value is wanted.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Constant(Constant),
    Variable(VariableId),
    /// `index` has any ordinal type of the right class, and is not yet checked against the bounds.
    /// `array` may also be a string constant or a call.
    Index {
        array: Box<Expression>,
        index: Box<Expression>,
    },
    /// `record` may also be a call.
    Field {
        record: Box<Expression>,
        field: FieldId,
    },
    Dereference(Box<Expression>),
    /// The volatile byte that a pointer points to, even if it is nil.
    Memory(Box<Expression>),
    /// The buffer variable of a file.
    Buffer(Box<Expression>),
    /// `@place`.
    Address(Box<Expression>),
    /// The address of a routine that takes no static link.
    Entry(RoutineId),
    /// The pointer moved by a signed or unsigned integer number of bytes, wrapping.
    Offset {
        pointer: Box<Expression>,
        bytes: Box<Expression>,
    },
    Call(Call),
    Library(LibraryCall),
    Standard {
        function: StandardFunction,
        argument: Box<Expression>,
    },
    /// The operand has the type of the result.
    Unary {
        operator: UnaryOperator,
        operand: Box<Expression>,
    },
    /// Both operands have the type of the result.
    Binary {
        operator: BinaryOperator,
        left: Box<Expression>,
        right: Box<Expression>,
    },
    /// Both operands have one type (for strings: one length): ordinal, real, pointer, string, or set,
    /// for which `LessOrEqual` and `GreaterOrEqual` test inclusion.
    Compare {
        relation: Relation,
        left: Box<Expression>,
        right: Box<Expression>,
    },
    /// `element` has any ordinal type of the right class; a value outside the set's type gives false.
    In {
        element: Box<Expression>,
        set: Box<Expression>,
    },
    /// A set constructor that is not constant. Members have any ordinal type of the right class,
    /// and one outside the set's type is a range error.
    Set(Vec<SetMember>),
    /// Gives the operand the type of the result.
    Convert {
        conversion: Conversion,
        operand: Box<Expression>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// Within the bounds of its type.
    Ordinal(i64),
    /// Finite in its type, but not yet rounded to that type's precision.
    Real(f64),
    Nil,
    /// A packed array of char.
    String(Rc<[u8]>),
    /// Bytes past the size of its type are zero.
    Set(Box<[u8; SET_MEMBERS / 8]>),
}

#[derive(Clone, Debug)]
pub struct SetMember {
    pub first: Expression,
    /// For `first..last`, which is empty and no error when `first > last`.
    pub last: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// Ordinal to ordinal, keeping the value: a range error if the new type lacks it.
    Ordinal,
    /// Between ordinals and pointers of any size: extends by the operand's sign, or truncates.
    Cast,
    /// From `smallint`, `longint` or `longword`.
    IntegerToReal,
    /// Between single and double.
    Real,
    /// Resizes a set: a range error if it has a member that the new type lacks.
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandardFunction {
    /// `Abs` and `Sqr` take an integer or real of the result's type.
    Abs,
    Sqr,
    /// These take a real of the result's type.
    Sin,
    Cos,
    Exp,
    Ln,
    Sqrt,
    Arctan,
    /// These take either real, and give a `smallint` or `longint`.
    Trunc,
    Round,
    /// These take a file place.
    Eof,
    Eoln,
    /// Reads from a text file place a char, a real, or a `smallint` or `longint` or `longword`,
    /// as the result's type says.
    Read,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    /// Of a signed integer or a real.
    Negate,
    /// Of a Boolean, or of each bit of an integer.
    Not,
}

/// Integer operations are on `smallint`, `word`, `longint`, `longword` or the 24-bit `integer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    /// `Add`, `Subtract` and `Multiply` are on integers, reals or sets.
    Add,
    Subtract,
    Multiply,
    /// `/`, on reals.
    Divide,
    Div,
    /// The dialect says which sign the result has.
    Mod,
    /// `And`, `Or` and `Xor` are on integers, bit by bit, or on Booleans, where the dialect says
    /// whether the first two short-circuit.
    And,
    Or,
    Xor,
    /// Shifts are logical and never fail. A count that, taken as unsigned, reaches the width gives 0.
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Expression {
    /// The value of an ordinal constant.
    pub fn ordinal(&self) -> Option<i64> {
        match self.kind {
            ExpressionKind::Constant(Constant::Ordinal(value)) => Some(value),
            _ => None,
        }
    }
}

impl Tree {
    /// Whether an ordinal expression is made only of constants and values that take one byte.
    pub(crate) fn is_of_bytes(&self, expression: &Expression) -> bool {
        use StandardFunction::{Abs, Sqr};
        match &expression.kind {
            _ if self[expression.ty].size == 1 => true,
            ExpressionKind::Constant(_) => true,
            ExpressionKind::Convert { conversion: Conversion::Ordinal, operand }
            | ExpressionKind::Standard { function: Abs | Sqr, argument: operand }
            | ExpressionKind::Unary { operand, .. } => self.is_of_bytes(operand),
            ExpressionKind::Binary { left, right, .. } => {
                self.is_of_bytes(right) && self.is_of_bytes(left)
            }
            _ => false,
        }
    }
}
