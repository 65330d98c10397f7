//! Types, and how much of the oracle's memory they take. No program may depend on the layout,
//! except that the variants of a record start at the same place.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::machine::Code;

#[derive(Clone)]
pub enum Type {
    Ordinal(Class, Bounds),
    Real(Precision),
    Set(Bounds),
    /// A `string` of this capacity.
    Text(usize),
    /// To the type of this name, which may be declared later. A `pointer` has an empty one.
    Pointer(String),
    Array(Bounds, Rc<Type>),
    /// With the code that fetches its bounds.
    Conformant([Code<i64>; 2], Rc<Type>),
    Record(Rc<[Field]>),
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub offset: usize,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Integer(Origin),
    Char,
    Boolean,
    Enumeration,
}

/// How an integer came about, where the rules ask.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Plain,
    /// From arithmetic on bytes, which is exact even where it outgrows a 16-bit `integer`.
    Bytes,
    /// From `not` or `shl`.
    Bits,
}

pub const INTEGER: Class = Class::Integer(Origin::Plain);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Single,
    Double,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Bounds(pub i64, pub i64);

pub const TRUTH: Bounds = Bounds(0, 1);
pub const BYTE: Bounds = Bounds(0, 0xFF);
pub const SHORTINT: Bounds = Bounds(-0x80, 0x7F);
pub const WORD: Bounds = Bounds(0, 0xFFFF);
pub const SMALLINT: Bounds = Bounds(-0x8000, 0x7FFF);
pub const LONGWORD: Bounds = Bounds(0, 0xFFFF_FFFF);
pub const LONGINT: Bounds = Bounds(-0x8000_0000, 0x7FFF_FFFF);

pub const ADDRESS_SIZE: usize = 8;
/// A set has a cell for each possible member.
pub const SET_SIZE: usize = 256;
pub const LONGEST_TEXT: usize = 255;

impl Bounds {
    pub fn values(self) -> RangeInclusive<i64> {
        self.0..=self.1
    }

    pub fn count(self) -> i64 {
        self.1 - self.0 + 1
    }

    pub fn has(self, value: i64) -> bool {
        self.values().contains(&value)
    }

    pub fn holds(self, other: Bounds) -> bool {
        self.has(other.0) && self.has(other.1)
    }

    /// The value in these bounds that has the same low bits.
    pub fn wrapped(self, value: i128) -> i64 {
        self.0 + (value - i128::from(self.0)).rem_euclid(self.count().into()) as i64
    }

    /// All that the bytes of a variable with these bounds could hold.
    pub fn filled(self) -> Bounds {
        let wholes = [BYTE, SHORTINT, WORD, SMALLINT, LONGWORD];
        wholes.into_iter().find(|whole| whole.holds(self)).unwrap_or(LONGINT)
    }
}

impl Precision {
    pub fn rounded(self, value: f64) -> f64 {
        if self == Precision::Single { f64::from(value as f32) } else { value }
    }
}

impl Type {
    pub fn size(&self) -> usize {
        match self {
            Type::Ordinal(_, bounds) => bounds.filled().count().ilog2() as usize / 8,
            Type::Real(Precision::Single) => 4,
            Type::Real(Precision::Double) => 8,
            Type::Set(_) => SET_SIZE,
            Type::Text(capacity) => capacity + 1,
            Type::Pointer(_) | Type::Conformant(..) => ADDRESS_SIZE,
            Type::Array(indices, element) => indices.count() as usize * element.size(),
            Type::Record(fields) => {
                fields.iter().map(|field| field.offset + field.ty.size()).max().unwrap_or(0)
            }
        }
    }
}
