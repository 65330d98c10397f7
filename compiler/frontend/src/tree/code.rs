//! Checked statements and expressions.
//!
//! The checker rewrites what it can in terms of the rest, so `with`, `read`, `write` to a typed
//! file, `inc`, `dec`, `ord`, `chr`, `succ`, `pred`, `odd`, `lo`, `hi` and `sizeof` have no node.

use super::{Bounds, FieldId, LabelId, RoutineId, SET_MEMBERS, TypeId, VariableId};
use crate::Span;
use crosspas_ir::Fault;

/// The default widths of reals, which leave room for every significant digit.
pub const SINGLE_WIDTH: i64 = 15;
pub const DOUBLE_WIDTH: i64 = 24;

/// The run-time checks that apply to a statement's own expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checks {
    /// `{$R}`: values, indices, set members and `case` selectors.
    pub range: bool,
    /// Range checks also test subrange variables, which may not have been set.
    pub thorough: bool,
    /// `{$Q}`: overflow and division by zero.
    pub overflow: bool,
    /// `{$I}`: an error of a file stops the program, rather than waiting for `ioresult`.
    pub files: bool,
    /// Everything else, such as `nil`.
    pub other: bool,
}

impl Checks {
    /// As they are before any directive. Errors of files stop even a program without checks.
    pub fn all(on: bool) -> Checks {
        Checks { range: on, thorough: false, overflow: on, files: true, other: on }
    }
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    pub checks: Checks,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Also the empty statement.
    Sequence(Vec<Statement>),
    /// `value` has the type of `target` (for strings: a type of the same layout), which may be
    /// a conformant array.
    Assign {
        target: Expression,
        value: Expression,
    },
    Call(Call),
    Standard(StandardProcedure),
    If {
        condition: Expression,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    /// Labels are distinct, but may lie outside the selector's type. With no `otherwise`, the
    /// dialect says whether a selector that matches none is an error.
    Case {
        selector: Expression,
        arms: Vec<CaseArm>,
        otherwise: Option<Box<Statement>>,
    },
    While {
        condition: Expression,
        body: Box<Statement>,
    },
    Repeat {
        body: Box<Statement>,
        condition: Expression,
    },
    For(Box<ForLoop>),
    /// Points the [`super::Storage::Reference`] variable `alias` at `place`, for the statements
    /// that follow it in the same sequence.
    Bind {
        alias: VariableId,
        place: Expression,
    },
    Labelled {
        label: LabelId,
        statement: Box<Statement>,
    },
    Assembly(Vec<AssemblyLine>),
    /// Non-local if the label's owner is not the current routine.
    Goto(LabelId),
    /// Leaves the innermost loop, and so many more around it.
    Break(usize),
    Continue,
    /// Leaves the routine, or ends the program's body.
    Exit,
}

#[derive(Clone, Debug)]
pub struct CaseArm {
    pub labels: Vec<Bounds>,
    pub body: Statement,
}

/// Nothing in `body`, or in a routine that it may call, assigns `variable`.
#[derive(Clone, Debug)]
pub struct ForLoop {
    pub variable: VariableId,
    /// `first` and `last` have one type, which need not be the variable's. They must be in
    /// the variable's range only if the body runs.
    pub first: Expression,
    pub last: Expression,
    pub downward: bool,
    pub body: Statement,
}

/// Every `file` is a place, the default `input` and `output` included.
#[derive(Clone, Debug)]
pub enum StandardProcedure {
    /// Stops in the debugger, and otherwise does nothing.
    Breakpoint,
    File {
        operation: FileOperation,
        file: Expression,
    },
    /// Writes an integer, real, char, Boolean or string to a text file. `width` and `decimals`
    /// are `integer`s; the dialect gives the default width.
    Write {
        file: Expression,
        value: Expression,
        width: Option<Box<Expression>>,
        decimals: Option<Box<Expression>>,
    },
    /// `pointer` is a place. `tags` are the constants that select variants; the variable has the
    /// size of its whole type regardless.
    New {
        pointer: Expression,
        tags: Vec<i64>,
    },
    Dispose {
        pointer: Expression,
        tags: Vec<i64>,
    },
    /// Copies all of `packed` from (`pack`) or to (`unpack`) the elements of `unpacked` from `start`
    /// on. Both are places with one element type, and either may be conformant. `start` is like
    /// the index of [`ExpressionKind::Index`].
    Transfer {
        unpacked: Expression,
        start: Box<Expression>,
        packed: Box<Expression>,
        pack: bool,
    },
    /// The status is an `integer`.
    Halt(Expression),
    Fail(Fault),
    Library(LibraryCall),
}

/// A call of the run-time library. A structured result goes to an address that is passed first.
#[derive(Clone, Debug)]
pub struct LibraryCall {
    /// As `unit.routine`.
    pub routine: &'static str,
    pub operands: Vec<Operand>,
}

#[derive(Clone, Debug)]
pub enum Operand {
    /// A scalar, or the address of a structured value.
    Value(Expression),
    /// The address of a place that the routine only reads.
    Source(Expression),
    /// The address of a place that it may change.
    Target(Expression),
    /// The address of a copy of these values, laid out as the fields of a record would be.
    Block(Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileOperation {
    Reset,
    Rewrite,
    Get,
    Put,
    /// `readln(file)`.
    ReadLine,
    /// `writeln(file)`.
    WriteLine,
    Page,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// One for each of [`super::Signature::parameters`], so with the bounds of conformant arrays.
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Routine(RoutineId),
    /// A routine parameter.
    Parameter(VariableId),
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// Has the parameter's type, as in an assignment, or is a `string` of no more capacity.
    Value(Expression),
    /// The address of a place, or of a copy of an ordinal with other bounds than the parameter's.
    Reference(Expression),
    /// The address of a copy that the caller makes, for a conformant array passed by value.
    /// The expression's own type is never conformant.
    Copy(Expression),
    Routine(Callee),
}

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
    String(std::rc::Rc<[u8]>),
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

/// A statement of inline assembly. A label that comes first is defined by it.
#[derive(Clone, Debug)]
pub struct AssemblyLine {
    pub span: Span,
    pub words: Vec<AssemblyWord>,
}

#[derive(Clone, Debug)]
pub enum AssemblyWord {
    Text(String),
    Label(String),
    /// The address of a variable plus an offset. For a reference, that of the pointer itself.
    Variable(VariableId, u32),
    Routine(RoutineId),
}
