//! The syntax tree: a module as it was written, with nothing resolved.

use std::rc::Rc;

use crate::Span;
use crate::names::Name;
use crate::tree::{BinaryOperator, Checks, Relation};

/// An identifier, or a label, whose name is then its value in decimal.
#[derive(Clone, Copy)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

pub struct Module {
    pub name: Identifier,
    pub kind: ModuleKind,
    pub uses: Vec<Identifier>,
    pub block: Block,
}

pub enum ModuleKind {
    Program {
        parameters: Vec<Identifier>,
    },
    Unit {
        interface: Vec<Declaration>,
        implementation_uses: Vec<Identifier>,
    },
    /// Routines that share the variables of a program.
    Subprogram,
}

pub struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Statement,
    pub end: Span,
    pub coding: Coding,
}

/// What directives ask for a routine's code.
#[derive(Clone, Default)]
pub struct Coding {
    /// It is to have none.
    pub withheld: bool,
    pub segment: Option<Rc<str>>,
}

pub enum Declaration {
    Labels(Vec<Identifier>),
    Constant {
        name: Identifier,
        ty: Option<Type>,
        value: Expression,
    },
    /// A whole `type` part, within which pointer types may refer forwards.
    Types(Vec<TypeDefinition>),
    Variables {
        /// Each with its own address, if it has one.
        names: Vec<(Identifier, Option<Placement>)>,
        ty: Type,
        placement: Option<Placement>,
        is_volatile: bool,
    },
    Routine(Box<(Heading, RoutineBody)>),
    /// An item of a `value` part.
    Value(Identifier, Specification),
    /// `file = 'name'` in the program heading.
    ExternalName(Identifier, Expression),
}

pub struct TypeDefinition {
    pub name: Identifier,
    pub ty: Type,
    pub is_volatile: bool,
}

/// The value of a variable, or of a component of one, in a `value` part.
pub struct Specification {
    pub kind: SpecificationKind,
    pub span: Span,
}

pub enum SpecificationKind {
    Constant(Expression),
    List(Vec<Component>),
}

pub enum Component {
    Single(Specification),
    /// `<first..last> * value`.
    Run {
        first: Expression,
        last: Expression,
        value: Specification,
    },
    /// `tag: (fields)`.
    Variant {
        tag: Expression,
        fields: Vec<Component>,
    },
}

pub enum Placement {
    Absolute(Expression),
    External(External),
}

pub struct External {
    pub symbol: Option<Expression>,
    /// It is `cexternal`.
    pub is_c: bool,
}

/// The directive `interrupt`.
pub struct Interrupt {
    pub span: Span,
    pub vector: Option<Expression>,
}

pub struct Heading {
    pub name: Identifier,
    pub is_function: bool,
    pub parameters: Vec<ParameterSection>,
    pub result: Option<Identifier>,
}

pub enum RoutineBody {
    Block(Block),
    /// Also a heading in an interface.
    Forward,
    External(External),
    Handler(Interrupt, Block),
}

pub enum ParameterSection {
    Data { by_reference: bool, names: Vec<Identifier>, ty: ParameterType },
    Routine(Heading),
}

pub enum ParameterType {
    Named(Identifier),
    Conformant {
        packed: bool,
        low: Identifier,
        high: Identifier,
        index: Identifier,
        element: Box<ParameterType>,
    },
}

impl ParameterType {
    /// The name of the type, or of the elements of a conformant array.
    pub fn innermost(&self) -> Identifier {
        match self {
            ParameterType::Named(name) => *name,
            ParameterType::Conformant { element, .. } => element.innermost(),
        }
    }
}

pub struct Type {
    pub kind: TypeKind,
    pub packed: bool,
    pub span: Span,
}

pub enum TypeKind {
    Named(Identifier),
    Enumeration(Vec<Identifier>),
    Subrange(Box<[Expression; 2]>),
    Pointer(Identifier),
    Array {
        indices: Vec<Type>,
        element: Box<Type>,
    },
    Record(Fields),
    Set(Box<Type>),
    File(Box<Type>),
    /// `file`, with no type of component.
    Blocks,
    /// `name [capacity]`, where the name should mean `string`.
    String(Identifier, Box<Expression>),
}

#[derive(Default)]
pub struct Fields {
    /// Each group of fields, and whether it is declared `volatile`.
    pub fixed: Vec<(Vec<Identifier>, Type, bool)>,
    pub variant_part: Option<Box<VariantPart>>,
}

pub struct VariantPart {
    pub tag: Option<Identifier>,
    pub tag_type: Identifier,
    pub variants: Vec<(Vec<Range>, Fields)>,
}

/// `first` or `first..last`, as a case label or in a set constructor.
pub struct Range {
    pub first: Expression,
    pub last: Option<Expression>,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    pub checks: Checks,
}

pub enum StatementKind {
    /// Also the empty statement, and one that had a syntax error.
    Sequence(Vec<Statement>),
    Assign(Box<[Expression; 2]>),
    Call {
        name: Identifier,
        arguments: Vec<Argument>,
    },
    If {
        condition: Box<Expression>,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    Case {
        selector: Box<Expression>,
        arms: Vec<(Vec<Range>, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    While {
        condition: Box<Expression>,
        body: Box<Statement>,
    },
    Repeat {
        body: Box<Statement>,
        condition: Box<Expression>,
    },
    For(Box<ForLoop>),
    With {
        record: Box<Expression>,
        body: Box<Statement>,
    },
    Labelled {
        label: Identifier,
        statement: Box<Statement>,
    },
    Goto(Identifier),
    /// The statements of an `asm` block.
    Assembly(Vec<Span>),
    /// Leaves the loop that has this label, or else the innermost.
    Exit(Option<Identifier>),
}

pub struct ForLoop {
    pub variable: Identifier,
    pub first: Expression,
    pub last: Expression,
    pub downward: bool,
    pub body: Statement,
}

pub struct Argument {
    pub value: Expression,
    /// The expressions after colons: a field width, then a number of decimals.
    pub format: Vec<Expression>,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
    /// The longest path from here to a leaf.
    pub height: u32,
}

pub enum ExpressionKind {
    Integer(u32),
    /// Its span gives its digits.
    Real,
    String(Rc<[u8]>),
    Nil,
    Name(Identifier),
    Call {
        name: Identifier,
        arguments: Vec<Argument>,
    },
    Index {
        array: Box<Expression>,
        index: Box<Expression>,
    },
    Field {
        record: Box<Expression>,
        field: Identifier,
    },
    Dereference(Box<Expression>),
    Parenthesised(Box<Expression>),
    Prefix {
        operator: Prefix,
        operand: Box<Expression>,
    },
    Infix {
        operator: Infix,
        at: Span,
        left: Box<Expression>,
        right: Box<Expression>,
    },
    Set(Vec<Range>),
    /// `(a, b)` in a typed constant.
    Elements(Vec<Expression>),
    /// `(x: a; y: b)` in a typed constant.
    Fields(Vec<(Identifier, Expression)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Address,
}

#[derive(Clone, Copy)]
pub enum Infix {
    Binary(BinaryOperator),
    Compare(Relation),
    In,
}

impl Statement {
    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, StatementKind::Sequence(statements) if statements.is_empty())
    }
}

impl Expression {
    /// Whether it has the form of a constant in ISO 7185: a literal or a name, perhaps with a sign.
    pub fn is_simple_constant(&self) -> bool {
        use ExpressionKind::{Integer, Name, Real, String};
        let unsigned = match &self.kind {
            ExpressionKind::Prefix { operator: Prefix::Plus | Prefix::Minus, operand } => operand,
            _ => self,
        };
        matches!(unsigned.kind, Integer(_) | Real | String(_) | Name(_))
    }
}

impl ExpressionKind {
    /// The height of an expression of this kind.
    pub fn height(&self) -> u32 {
        fn above<'a>(children: impl IntoIterator<Item = &'a Expression>) -> u32 {
            children.into_iter().map(|child| child.height + 1).max().unwrap_or(0)
        }
        match self {
            Self::Integer(_) | Self::Real | Self::String(_) | Self::Nil | Self::Name(_) => 0,
            Self::Field { record: child, .. }
            | Self::Dereference(child)
            | Self::Parenthesised(child)
            | Self::Prefix { operand: child, .. } => child.height + 1,
            Self::Index { array: left, index: right } | Self::Infix { left, right, .. } => {
                left.height.max(right.height) + 1
            }
            Self::Call { arguments, .. } => {
                above(arguments.iter().flat_map(|a| a.format.iter().chain([&a.value])))
            }
            Self::Set(members) => {
                above(members.iter().flat_map(|m| m.last.iter().chain([&m.first])))
            }
            Self::Elements(elements) => above(elements),
            Self::Fields(fields) => above(fields.iter().map(|(_, value)| value)),
        }
    }
}
